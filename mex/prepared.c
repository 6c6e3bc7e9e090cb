/* The record of how data were prepared, out and in again. */
#include "gateway.h"

mxArray *gw_from_prepared(const ppca_prepared *record, const double *sums, size_t p) {
  const double identity = 1;
  return gw_struct((gw_entry[]){
      {"wild", gw_from_sizes(record->wild, record->wild_count, 2, 1)},
      {"limits", gw_from_doubles(record->limits, record->limits ? p : 0, 2)},
      {"nu", mxCreateDoubleScalar(record->nu)},
      {"filter", record->taps ? gw_from_doubles(record->filter, 1, record->taps)
                              : gw_from_doubles(&identity, 1, 1)},
      {"ordinal", gw_from_sizes(record->ordinal, 1, record->ordinal_count, 1)},
      {"values", gw_from_doubles(record->values, record->categories, record->ordinal_count)},
      {"thresholds",
       gw_from_doubles(record->thresholds, record->categories, record->ordinal_count)},
      {"fixed", gw_from_doubles(record->fixed, record->fixed_count ? p : 0, record->fixed_count)},
      {"sums", gw_from_doubles(sums, record->fixed_count ? p : 0, record->fixed_count)},
      {NULL, NULL}});
}

void gw_read_prepared(const mxArray *result, size_t p, ppca_options *options) {
  const mxArray *given = mxIsStruct(result) ? mxGetField(result, 0, "prepared") : NULL;
  if (!given)
    return;
  const size_t taps = gw_field_length(given, "filter");
  ppca_prepared *prepared = mxMalloc(sizeof *prepared);
  *prepared = (ppca_prepared){
      .wild_count = gw_field_length(given, "wild") / 2,
      .wild = gw_indices(gw_field(given, "wild"), "wild"),
      .limits = gw_field_length(given, "limits") ? gw_field_doubles(given, "limits", 2 * p) : NULL,
      .nu = gw_field_number(given, "nu"),
      .taps = taps > 1 ? taps : 0,
      .filter = gw_field_doubles(given, "filter", taps),
      .ordinal_count = gw_field_length(given, "ordinal"),
      .ordinal = gw_indices(gw_field(given, "ordinal"), "ordinal")};
  const size_t items = prepared->ordinal_count;
  prepared->categories = items > 0 ? gw_field_length(given, "values") / items : 0;
  prepared->values = gw_field_doubles(given, "values", prepared->categories * items);
  prepared->thresholds = gw_field_doubles(given, "thresholds", prepared->categories * items);
  prepared->fixed_count = p > 0 ? gw_field_length(given, "fixed") / p : 0;
  prepared->fixed = gw_field_doubles(given, "fixed", p * prepared->fixed_count);
  if (mxGetField(given, 0, "sums"))
    options->fixed_sums = gw_field_doubles(given, "sums", p * prepared->fixed_count);
  options->prepared = prepared;
}
