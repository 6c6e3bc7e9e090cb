/* The command that chooses k on untidy data. */
#include "gateway.h"

static mxArray *from_choice(const ppca_choice *c) {
  return gw_struct(
      (gw_entry[]){GW_HEADING("choice"),
                   {"k", gw_from_count(c->k)},
                   {"probability", gw_from_doubles(c->probability, c->candidates, 1)},
                   {"plausible", gw_from_sizes(c->plausible, 1, c->plausible_count, 0)},
                   {"detected", gw_from_count(c->detected)},
                   {"close", mxCreateLogicalScalar(c->close)},
                   {"rival", gw_from_count(c->rival)},
                   {"noise_free", mxCreateLogicalScalar(c->noise_free)},
                   {"eigenvalues", gw_from_doubles(c->eigenvalues, c->leading, 1)},
                   {"edges", gw_from_doubles(c->edges, c->leading, 1)},
                   {"excess", gw_from_doubles(c->excess, c->tried, 1)},
                   {"margin", gw_from_doubles(c->margin, c->tried, 1)},
                   {"terms", gw_from_doubles(c->terms, c->candidates, PPCA_CHOICE_TERMS)},
                   {"n", mxCreateDoubleScalar(c->n)},
                   {"p", gw_from_count(c->p)},
                   {"columns", gw_from_sizes(c->columns, 1, c->used, 1)},
                   {"missing", mxCreateDoubleScalar(c->missing)},
                   {"repeats", mxCreateDoubleScalar(c->repeats)},
                   {"fixed_sums", gw_from_count(c->fixed_sums)},
                   {"coarse", gw_from_count(c->coarse)},
                   {"prepared", gw_from_prepared(&c->prepared, NULL, c->p)},
                   {NULL, NULL}});
}

/* [k, info] = choose(X) */
static ppca_status run_choose(gw_call *call) {
  const ppca_input input = gw_read_input(call, call->arguments[0]);
  ppca_choice *choice = NULL;
  const ppca_status status = ppca_choose(&input, &call->options, &choice, &call->report);
  if (gw_hold(choice)) {
    call->outputs[0] = gw_from_count(choice->k);
    call->outputs[1] = from_choice(choice);
  }
  return status;
}

const gw_command gw_choose_commands[] = {
    {"choose", 1, 1, run_choose},
    {NULL, 0, 0, NULL},
};
