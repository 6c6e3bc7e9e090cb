# NOT YET RUN. This would test the platforms that .ci/run can only imitate. Once a job has passed,
# say so in doc/installing.md.
name: platforms
on: [push, pull_request, workflow_dispatch]

env:
  # Installs the checkout with make.m, and runs the Octave tests on that copy.
  INSTALL_AND_TEST: >-
    addpath(fullfile(pwd, 'tools')); use_package_folder(tempname); make('install');
    pkg('load', 'ppca-sbic'); set(0, 'DefaultFigureVisible', 'off'); run_tests

jobs:
  newest-octave: # the image of Octave's package index, whose BLAS has 64-bit integers
    runs-on: ubuntu-latest
    container: gnuoctave/octave:latest
    steps:
      - uses: actions/checkout@v4
      - run: xvfb-run -a octave --no-gui --eval "$INSTALL_AND_TEST"

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - run: brew install octave cmocka pkg-config
      - run: make core demo test

  windows:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - run: choco install octave.portable --no-progress
      - run: octave-cli --eval "$env:INSTALL_AND_TEST"

  matlab:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: matlab-actions/setup-matlab@v2
      - uses: matlab-actions/run-command@v2
        with:
          command: >-
            if ispc, setenv('MW_MINGW64_LOC', 'C:\mingw64');
            mex(['-setup:' fullfile(matlabroot, 'bin', 'win64', 'mexopts', 'mingw64.xml')], 'C'); end;
            make; addpath('inst', 'examples'); wine_demo;
            assert(ppca_sbic(ppca_dataset('wine')) == 8);
            assert(fa_sbic(ppca_dataset('holzinger')) == 3);
            assert(fa_sbic(ppca_dataset('bfi'), 'Verbose', true) > 0)
