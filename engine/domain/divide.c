/* From the user's mesh to the one that a rank works on. */
#include "domain/domain.h"

kt_status kt_own_mesh(kt_mesh *mesh, const kt_boundary *boundaries, kt_mesh **own, kt_error *error)
{
    *own = NULL;
    if (!mesh->spread) return kt_mesh_gather(mesh, true, own, error);
    kt_mesh *whole;
    KT_TRY(kt_mesh_gather(mesh, false, &whole, error));
    kt_pool pool = {0};
    kt_periodicity periodicity = {0};
    kt_status status =
        whole ? kt_pair_periodic_faces(whole, boundaries, &pool, &periodicity, error) : KT_OK;
    status = kt_ranks_agree(kt_mesh_ranks(mesh), status, error);
    if (status == KT_OK) status = kt_deal_parts(mesh, whole, &periodicity, own, error);
    kt_pool_free(&pool);
    kt_mesh_release(whole);
    kt_trim_memory();
    return status;
}
