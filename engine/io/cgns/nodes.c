#include "io/cgns/nodes.h"

#include <string.h>

static void put_padded(kt_image *image, hid_t node, const char *attribute, const char *text,
                       size_t size)
{
    char padded[KT_CGNS_NAME_SIZE] = {0};
    snprintf(padded, size, "%s", text);
    kt_image_text(image, node, attribute, padded, size);
}

static void identify(kt_image *image, hid_t node, const char *name, const char *label,
                     const char *type)
{
    put_padded(image, node, "name", name, KT_CGNS_NAME_SIZE);
    put_padded(image, node, "label", label, KT_CGNS_NAME_SIZE);
    put_padded(image, node, "type", type, 3);
}

hid_t kt_cgns_put_root(kt_image *image)
{
    const char *format =
        __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "IEEE_LITTLE_32" : "IEEE_BIG_32";
    char version[KT_CGNS_NAME_SIZE] = {0};
    snprintf(version, sizeof version, "HDF5 Version %d.%d.%d", H5_VERS_MAJOR, H5_VERS_MINOR,
             H5_VERS_RELEASE);
    identify(image, image->file, "HDF5 MotherNode", "Root Node of HDF5 File", "MT");
    kt_image_dataset(image, image->file, " format", H5T_NATIVE_SCHAR, 1,
                     (hsize_t[]){strlen(format) + 1}, format);
    kt_image_dataset(image, image->file, " hdf5version", H5T_NATIVE_SCHAR, 1,
                     (hsize_t[]){sizeof version}, version);
    return image->file;
}

hid_t kt_cgns_put(kt_image *image, hid_t parent, const char *name, const char *label,
                  const char *type, size_t rows, size_t columns, const void *values)
{
    const hid_t node = kt_image_group(image, parent, name);
    identify(image, node, name, label, type);
    kt_image_attribute(image, node, "flags", H5T_NATIVE_INT32, true, &(int32_t){1});
    if (*type == 'M') return node;
    hid_t stored = type[1] == '8' ? H5T_NATIVE_DOUBLE : H5T_NATIVE_FLOAT;
    if (*type != 'R') stored = *type == 'I' ? H5T_NATIVE_INT32 : H5T_NATIVE_SCHAR;
    const hsize_t extent[] = {columns, rows};
    kt_image_dataset(image, node, " data", stored, columns ? 2 : 1, extent + !columns, values);
    return node;
}

hid_t kt_cgns_put_empty(kt_image *image, hid_t parent, const char *name, const char *label)
{
    return kt_cgns_put(image, parent, name, label, "MT", 0, 0, NULL);
}

hid_t kt_cgns_put_text(kt_image *image, hid_t parent, const char *name, const char *label,
                       const char *text)
{
    return kt_cgns_put(image, parent, name, label, "C1", strlen(text), 0, text);
}

void kt_cgns_unknown_name(int dimension, int unknown, char name[KT_CGNS_NAME_SIZE])
{
    static const char *const variables[] = {"Density", "MomentumX", "MomentumY", "MomentumZ"};
    static const char *const derivatives[] = {"", "ByX", "ByY", "ByZ"};
    const int variable = unknown % (dimension + 2);
    snprintf(name, KT_CGNS_NAME_SIZE, "%s%s",
             variable > dimension ? "EnergyStagnationDensity" : variables[variable],
             derivatives[unknown / (dimension + 2)]);
}

void kt_cgns_fit_name(hid_t parent, const char *wanted, char name[KT_CGNS_NAME_SIZE])
{
    for (int attempt = 1;; attempt++) {
        char suffix[16] = "";
        if (attempt > 1) snprintf(suffix, sizeof suffix, "~%d", attempt);
        const size_t length = strnlen(wanted, KT_CGNS_NAME_SIZE - 1 - strlen(suffix));
        for (size_t i = 0; i < length; i++) {
            const char c = wanted[i];
            const bool allowed = c >= ' ' && c <= '~' && c != '/' && (c != '.' || i > 0) &&
                                 (c != ' ' || (i > 0 && i + 1 < length));
            name[i] = (char)(allowed ? c : '_');
        }
        memcpy(name + length, suffix, strlen(suffix) + 1);
        if (kt_H5Lexists(parent, name, H5P_DEFAULT) <= 0) return;
    }
}
