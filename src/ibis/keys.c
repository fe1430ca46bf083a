#include "ibis/keys.h"

#include "base/io/path.h"

static lc_status validate_name(const char *text, lc_error *error)
{
    return *text ? LC_OK : error_set(error, LC_ERROR_USAGE, "it needs a name");
}

static const key_spec link_rows[] = {
    {"tx.ibis", KEY_FILE, .validate = validate_name,
     .help = "IBIS file that gives the swing, impedance, edge, pad and package"},
    {"tx.pin", KEY_TEXT, .validate = validate_name,
     .help = "either pin of the pair in tx.ibis, by number or signal name"},
    {"tx.model", KEY_TEXT, .validate = validate_name, .help = "the model in tx.ibis"},
    {"tx.component", KEY_TEXT, .validate = validate_name,
     .help = "the component, if tx.ibis has several"},
    {"rx.ibis", KEY_FILE, .validate = validate_name,
     .help = "IBIS file that gives the termination, pad and package"},
    {"rx.pin", KEY_TEXT, .validate = validate_name,
     .help = "either pin of the pair in rx.ibis, by number or signal name"},
    {"rx.model", KEY_TEXT, .validate = validate_name, .help = "the model in rx.ibis"},
    {"rx.component", KEY_TEXT, .validate = validate_name,
     .help = "the component, if rx.ibis has several"},
};

static const key_spec file_rows[] = {
    {"pin", KEY_TEXT, .validate = validate_name, .help = "a pin, by number or signal name"},
    {"model", KEY_TEXT, .validate = validate_name, .help = "a model or a model selector"},
    {"component", KEY_TEXT, .validate = validate_name,
     .help = "the component, if the file has several"},
};

const key_table ibis_link_keys = {link_rows, COUNT_OF(link_rows)};
const key_table ibis_file_keys = {file_rows, COUNT_OF(file_rows)};

bool ibis_has_extension(const char *path)
{
    return path && (path_ends_with(path, ".ibs") || path_ends_with(path, ".ibs.gz") ||
                    path_ends_with(path, ".ibis") || path_ends_with(path, ".ibis.gz"));
}

ibis_request ibis_request_from(const settings *values, ibis_use use)
{
    const key_spec *const pin_keys[] = {&link_rows[1], &link_rows[5], &file_rows[0]};
    const key_spec *keys = pin_keys[use];
    return (ibis_request){.use = use,
                          .pin = settings_text(values, keys[0].name),
                          .model = settings_text(values, keys[1].name),
                          .component = settings_text(values, keys[2].name)};
}
