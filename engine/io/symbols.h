/* What is used of HDF5. It and CGNS are loaded when a file first needs them: with the libraries
 * that they bring along, that takes as long as solving a small flow. */
#ifndef KT_IO_SYMBOLS_H
#define KT_IO_SYMBOLS_H

#include "kinetide.h"

#include <hdf5.h>

/* clang-format off */
#ifdef H5_NO_DEPRECATED_SYMBOLS
#define KT_HDF5_OLD_SYMBOLS(X)
#else
#define KT_HDF5_OLD_SYMBOLS(X) \
    X(H5Eauto_is_v2) X(H5Eget_auto1) X(H5Eset_auto1)
#endif
#if H5_VERSION_GE(1, 10, 7)
#define KT_HDF5_NEW_SYMBOLS(X) X(H5Pset_file_locking)
#else
#define KT_HDF5_NEW_SYMBOLS(X)
#endif
#define KT_HDF5_SYMBOLS(X) \
    X(H5Aclose) X(H5Acreate2) X(H5Aexists) X(H5Aget_space) X(H5Aiterate_by_name) X(H5Aopen) \
    X(H5Aread) X(H5Awrite) X(H5Dclose) X(H5Dcreate2) X(H5Dget_space) X(H5Dget_type) X(H5Dopen2) \
    X(H5Dread) X(H5Dwrite) X(H5Eget_auto2) X(H5Eset_auto2) X(H5Fclose) X(H5Fcreate) X(H5Fflush) \
    X(H5Fget_file_image) X(H5Fopen) X(H5Gcreate2) X(H5Gget_info_by_name) X(H5Idec_ref) \
    X(H5Lexists) X(H5Lget_name_by_idx) X(H5P_CLS_DATASET_CREATE_ID_g) \
    X(H5P_CLS_FILE_ACCESS_ID_g) X(H5P_CLS_FILE_CREATE_ID_g) X(H5P_CLS_GROUP_CREATE_ID_g) \
    X(H5Pclose) X(H5Pcreate) X(H5Pset_cache) X(H5Pset_chunk) X(H5Pset_fapl_core) \
    X(H5Pset_file_image_callbacks) X(H5Pset_fletcher32) X(H5Pset_libver_bounds) \
    X(H5Pset_link_creation_order) X(H5Pset_obj_track_times) X(H5Sclose) X(H5Screate_simple) \
    X(H5Sget_simple_extent_dims) X(H5Sget_simple_extent_npoints) X(H5Sselect_hyperslab) \
    X(H5T_C_S1_g) X(H5T_NATIVE_DOUBLE_g) X(H5T_NATIVE_FLOAT_g) X(H5T_NATIVE_INT32_g) \
    X(H5T_NATIVE_INT64_g) X(H5T_NATIVE_SCHAR_g) X(H5Tclose) X(H5Tcopy) X(H5Tget_size) \
    X(H5Tset_size) X(H5check_version) X(H5get_libversion) X(H5open) KT_HDF5_OLD_SYMBOLS(X) \
    KT_HDF5_NEW_SYMBOLS(X)
/* clang-format on */

/* Each symbol gets a pointer, with kt_ before its name. */
#define KT_DECLARE_POINTER(name) extern __typeof__(name) *kt_##name;
KT_HDF5_SYMBOLS(KT_DECLARE_POINTER)

/* HDF5's constants are macros that use these. */
#ifndef KT_DEFINING_POINTERS
#define H5P_CLS_DATASET_CREATE_ID_g (*kt_H5P_CLS_DATASET_CREATE_ID_g)
#define H5P_CLS_FILE_ACCESS_ID_g (*kt_H5P_CLS_FILE_ACCESS_ID_g)
#define H5P_CLS_FILE_CREATE_ID_g (*kt_H5P_CLS_FILE_CREATE_ID_g)
#define H5P_CLS_GROUP_CREATE_ID_g (*kt_H5P_CLS_GROUP_CREATE_ID_g)
#define H5T_C_S1_g (*kt_H5T_C_S1_g)
#define H5T_NATIVE_DOUBLE_g (*kt_H5T_NATIVE_DOUBLE_g)
#define H5T_NATIVE_FLOAT_g (*kt_H5T_NATIVE_FLOAT_g)
#define H5T_NATIVE_INT32_g (*kt_H5T_NATIVE_INT32_g)
#define H5T_NATIVE_INT64_g (*kt_H5T_NATIVE_INT64_g)
#define H5T_NATIVE_SCHAR_g (*kt_H5T_NATIVE_SCHAR_g)
#undef H5OPEN
#define H5OPEN kt_H5open(),
#define H5check_version (*kt_H5check_version)
#endif

/* Sets the pointers. Any thread may call this, at any time. */
kt_status kt_load_libraries(kt_error *error);

#endif
