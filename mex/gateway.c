#include "gateway.h"

#include <string.h>

static const gw_command *find_command(const mxArray *name) {
  char text[16] = "";
  if (mxIsChar(name) && mxGetString(name, text, sizeof text) == 0)
    for (const gw_command *command = gw_commands; command->name; command++)
      if (strcmp(text, command->name) == 0)
        return command;
  gw_fail("usage", "the first argument must name a command");
}

/* Names in the first row and texts in the second. */
static mxArray *list_warnings(const ppca_report *report) {
  if (report->warning_count == 0)
    return mxCreateDoubleMatrix(0, 0, mxREAL);
  mxArray *list = mxCreateCellMatrix(2, (mwSize)report->warning_count);
  for (size_t i = 0; i < report->warning_count; i++) {
    mxSetCell(list, (mwIndex)(2 * i), mxCreateString(ppca_warning_name(report->warnings[i].kind)));
    mxSetCell(list, (mwIndex)(2 * i + 1), mxCreateString(report->warnings[i].text));
  }
  return list;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mexAtExit(gw_release_result);
  gw_release_result();
  if (nrhs < 2)
    gw_fail("usage", "a command and its options are needed");
  const gw_command *command = find_command(prhs[0]);
  gw_call call = {
      .count = (size_t)nrhs - 2, .wanted = nlhs > 1 ? (size_t)nlhs - 1 : 0, .arguments = prhs + 2};
  if (call.count < command->least || call.count > command->most ||
      call.wanted > sizeof call.outputs / sizeof call.outputs[0])
    gw_fail("usage", "the command '%s' got the wrong number of arguments", command->name);
  gw_read_options(prhs[1], &call);

  gw_progress progress = gw_start_progress(call.verbose);
  call.options.progress = gw_show_progress;
  call.options.progress_data = &progress;
  const ppca_status status = command->run(&call);
  gw_end_progress(&progress);
  gw_release_result();
  /* After Ctrl-C, return and let the host unwind. An error could be caught, and Ctrl-C with it. */
  if (status != PPCA_OK && status != PPCA_CANCELLED)
    gw_fail(ppca_status_name(status), "%s", call.report.error);
  plhs[0] = status == PPCA_OK ? list_warnings(&call.report) : mxCreateString(call.report.error);
  for (size_t i = 0; i < call.wanted; i++)
    plhs[i + 1] = call.outputs[i] ? call.outputs[i] : mxCreateDoubleMatrix(0, 0, mxREAL);
}
