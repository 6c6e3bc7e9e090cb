# doc/installing.md describes the targets that build, and doc/architecture.md those that check.

VERSION := $(shell sed -n 's/^Version: *//p' DESCRIPTION)
BUILD ?= build
PREFIX ?= /usr/local
OCTAVE ?= octave
MKOCTFILE ?= mkoctfile
CFLAGS ?= -O3 -g
OBJCOPY ?= objcopy
SYSTEM := $(shell uname -s)
CMOCKA_CFLAGS ?= $(shell pkg-config --cflags cmocka 2>/dev/null)
CMOCKA_LIBS ?= $(shell pkg-config --libs cmocka 2>/dev/null || echo -lcmocka)

JOBS := $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)
SUBMAKE = $(MAKE) --no-print-directory -j$(JOBS)
RUN_OCTAVE = $(OCTAVE) --no-gui --no-init-file --no-history --quiet
# Contraction lets the kernels use fused multiply-adds, which strict C11 mode would forbid.
LANGUAGE = -std=c11 -D_GNU_SOURCE -ffp-contract=fast
ifeq ($(SYSTEM),Windows)
LANGUAGE += -D__USE_MINGW_ANSI_STDIO=1
EXE := .exe
else
LANGUAGE += -pthread
SYSTEM_LIBS := -lm -ldl -pthread
endif
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wvla $(WERROR)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) -Icore/include $(CPPFLAGS) $(CFLAGS) -MMD -MP

# BLAS is looked for once in a build folder, and apart for the MEX file, where Octave's own has a
# say. Each answer is a file, with the compiler's flags on one line and the linker's on the next.
CORE_BLAS := $(BUILD)/core/blas.flags
MEX_BLAS := $(BUILD)/mex/blas.flags
flags_in = $$(sed -n 1p $(1))
libraries_in = $$(sed -n 2p $(1))
LIBS = $(call libraries_in,$(CORE_BLAS)) $(SYSTEM_LIBS)

CORE_SOURCES := $(wildcard core/src/*/*.c)
MEX_SOURCES := $(wildcard mex/*.c)
READSTAT_SOURCES := $(wildcard mex/readstat/*.c)
TEST_SOURCES := $(wildcard tests/core/*.c)
FIND_BLAS = CC='$(CC)' tools/find-blas

# For a cross-compiler with no BLAS and no cmocka: the tests that need neither.
ifdef BARE
BARE_GROUPS := data normal recursion threads
TEST_SOURCES := $(filter-out tests/core/test_%,$(TEST_SOURCES)) tests/core/bare/no_blas.c \
                $(BARE_GROUPS:%=tests/core/test_%.c)
CMOCKA_CFLAGS := -Itests/core/bare
CMOCKA_LIBS :=
FIND_BLAS := printf '%s\n\n' -DPPCA_HOST_BLAS
endif

CORE_OBJECTS := $(CORE_SOURCES:%.c=$(BUILD)/%.o)
MEX_OBJECTS := $(MEX_SOURCES:%.c=$(BUILD)/%.o)
READSTAT_OBJECTS := $(READSTAT_SOURCES:%.c=$(BUILD)/%.o)
TEST_OBJECTS := $(TEST_SOURCES:%.c=$(BUILD)/%.o)
BLAS_CALLERS := $(filter $(BUILD)/core/src/base/linalg%,$(CORE_OBJECTS))
MEX_BLAS_CALLERS := $(BLAS_CALLERS:$(BUILD)/core/src/base/%=$(BUILD)/mex/base/%)
STATIC := $(BUILD)/libppca_sbic.a
ifeq ($(SYSTEM),Darwin)
SHARED := libppca_sbic.dylib
SONAME := libppca_sbic.1.dylib
LINK_SHARED = -dynamiclib -install_name "$(PREFIX)/lib/$(SONAME)"
else
SHARED := libppca_sbic.so
SONAME := $(SHARED).1
LINK_SHARED = -shared -Wl,-soname,$(SONAME)
endif
MEX := inst/private/ppca_gateway.mex
READSTAT_MEX := $(dir $(MEX))ppca_readstat.mex
TARBALL := $(BUILD)/ppca-sbic-$(VERSION).tar.gz
SHIPPED := $(shell cat MANIFEST)
OCTAVE_HEADERS = -isystem "$$($(MKOCTFILE) -p OCTINCLUDEDIR)"

.PHONY: all core install-core mex dist index-entry local install demo report paper bench bench-openmp \
        accuracy weights mex-objects blas-callers every-c-file examples test format lint coverage clean \
        always
.DELETE_ON_ERROR:

all: core mex

# ---- The C library ----

core: $(STATIC) $(BUILD)/$(SHARED) $(BUILD)/choose_k

COMPILE_CORE = $(COMPILE) -Icore/src -fPIC -fvisibility=hidden -c $< -o $@

$(BUILD)/core/%.o: core/%.c
	@mkdir -p $(@D)
	$(COMPILE_CORE)

# Changes only when the user asks for other libraries, and so starts a new search.
BLAS_REQUEST = echo '$(PPCA_BLAS)|$(BLAS_CFLAGS)|$(BLAS_LIBS)'
$(BUILD)/blas.request: always
	@mkdir -p $(@D); $(BLAS_REQUEST) | cmp -s - $@ || $(BLAS_REQUEST) >$@

$(CORE_BLAS): tools/find-blas $(BUILD)/blas.request
	@mkdir -p $(@D)
	$(FIND_BLAS) >$@

$(BLAS_CALLERS): $(BUILD)/%.o: %.c $(CORE_BLAS)
	@mkdir -p $(@D)
	$(COMPILE_CORE) $(call flags_in,$(CORE_BLAS))

# One object with its internal names made local, so that the archive exports the header alone.
# Apple's linker does that without objcopy.
$(STATIC): $(CORE_OBJECTS)
	$(LD) -r $^ -o $(BUILD)/ppca_sbic.o
	if command -v $(OBJCOPY) >/dev/null; then $(OBJCOPY) --localize-hidden $(BUILD)/ppca_sbic.o; fi
	$(RM) $@
	$(AR) rcs $@ $(BUILD)/ppca_sbic.o

$(BUILD)/$(SHARED): $(CORE_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) $(LINK_SHARED) $^ $(LIBS) -o $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $@

$(BUILD)/choose_k: examples/choose_k.c $(STATIC)
	$(COMPILE) $(LDFLAGS) $< $(STATIC) $(LIBS) -o $@

install-core: core
	install -d "$(DESTDIR)$(PREFIX)/include" "$(DESTDIR)$(PREFIX)/lib/pkgconfig"
	install -m 644 core/include/ppca_sbic.h "$(DESTDIR)$(PREFIX)/include"
	install -m 644 $(STATIC) $(BUILD)/$(SONAME) "$(DESTDIR)$(PREFIX)/lib"
	ln -sf $(SONAME) "$(DESTDIR)$(PREFIX)/lib/$(SHARED)"
	{ printf 'prefix=%s\n' "$(PREFIX)" | sed 's/ /\\ /g'; \
	  sed -e 's|@VERSION@|$(VERSION)|' -e "s|@LIBS@|$(LIBS)|" core/ppca_sbic.pc.in; \
	} > "$(DESTDIR)$(PREFIX)/lib/pkgconfig/ppca_sbic.pc"

# ---- The Octave package ----

mex: $(MEX) $(READSTAT_MEX)

$(BUILD)/mex/%.o: mex/%.c
	@mkdir -p $(@D)
	$(COMPILE) -Icore/src $(OCTAVE_HEADERS) -fPIC -c $< -o $@

$(MEX_BLAS): tools/find-blas tools/mex/choose_blas.m $(BUILD)/blas.request
	@mkdir -p $(@D)
	CFLAGS= $(RUN_OCTAVE) tools/mex/print_blas.m >$@

$(MEX_BLAS_CALLERS): $(BUILD)/mex/base/%.o: core/src/base/%.c $(MEX_BLAS)
	@mkdir -p $(@D)
	$(COMPILE_CORE) $(call flags_in,$(MEX_BLAS))

$(MEX): $(MEX_OBJECTS) $(filter-out $(BLAS_CALLERS),$(CORE_OBJECTS)) $(MEX_BLAS_CALLERS)
	$(MKOCTFILE) --mex $^ $(call libraries_in,$(MEX_BLAS)) -o $@

$(READSTAT_MEX): $(READSTAT_OBJECTS)
	$(MKOCTFILE) --mex $^ $(filter -ldl,$(SYSTEM_LIBS)) -o $@

dist: $(TARBALL)

$(TARBALL): $(shell find $(SHIPPED) -type f ! -name '*.mex*' ! -name '* *' 2>/dev/null)
	@mkdir -p $(@D)
	$(RUN_OCTAVE) --path tools --eval "pack_package('$(@D)');"

index-entry: $(TARBALL)
	@tools/index-entry $(TARBALL) "$(REPOSITORY)"

$(BUILD)/package/installed: $(TARBALL)
	@echo "Building the package and installing it in $(@D) ..."
	@$(RUN_OCTAVE) tools/install_package.m $(TARBALL) $(@D)
	@touch $@

local:
	@tools/install-packages build
	@$(SUBMAKE) -s $(BUILD)/package/installed

install:
	@tools/install-packages build
	@$(SUBMAKE) -s dist
	@$(RUN_OCTAVE) tools/install_package.m $(TARBALL)

# Runs an Octave script with the package of `make local` loaded.
WITH_PACKAGE = $(RUN_OCTAVE) tools/with_package.m $(BUILD)/package

# The names travel in the environment, unexpanded, so that they may hold any character.
demo report: export DEMO_FILE := $(value FILE)
demo report: export DEMO_N := $(value N)
report: export DEMO_OUT := $(value OUT)
unexport FILE OUT N
INSTALL_FOR_FILE = tools/install-packages $$(tools/groups-for-file "$$DEMO_FILE")

demo: local
	@$(INSTALL_FOR_FILE)
	@if [ -n "$$DEMO_FILE" ]; then $(WITH_PACKAGE) examples/file_demo.m "$$DEMO_FILE" "$$DEMO_N"; \
	    else $(WITH_PACKAGE) examples/wine_demo.m; fi
	@printf '\nTo use it yourself: make install, then in Octave: pkg load ppca-sbic\n'

report: local
	@[ -n "$$DEMO_FILE" ] || { echo 'Name the data: make report FILE=data.sav [OUT=page.html]' >&2; exit 2; }
	@$(INSTALL_FOR_FILE) plot
	@$(WITH_PACKAGE) examples/file_report.m "$$DEMO_FILE" "$$DEMO_OUT" "$$DEMO_N"

paper: local
	@tools/install-packages plot
	@$(WITH_PACKAGE) examples/paper/reproduce_paper.m $(BUILD)/paper "$(DECATHLON)"

bench-openmp: local
	@tools/install-packages peers || echo "The peers could not be installed, and will be skipped."
	@$(SUBMAKE) -s $(BUILD)/read_once
	@tools/compare-openmp 1 $(WITH_PACKAGE) bench/run_bench.m $(BUILD) $(ONLY)

accuracy: local
	@$(WITH_PACKAGE) bench/accuracy/run_accuracy.m $(RUNS)

weights: local
	@$(WITH_PACKAGE) bench/weights/run_weights.m "$(KNOWN)"
	@! command -v clang-format >/dev/null || clang-format -i core/src/diagnose/weights.h

$(BUILD)/read_once: bench/read_once.c
	$(COMPILE) $(LDFLAGS) $< -o $@

bench: local
	@tools/install-packages peers || echo "The peers could not be installed, and will be skipped."
	@$(SUBMAKE) -s $(BUILD)/read_once
	@$(WITH_PACKAGE) bench/run_bench.m $(BUILD) $(ONLY)
	@[ -n "$(ONLY)" ] || { echo; MALLOC_MMAP_THRESHOLD_=16384 $(WITH_PACKAGE) bench/bench_memory.m; }
	@[ -n "$(ONLY)" ] || { echo; tools/compare-openmp 3 $(WITH_PACKAGE) tools/time_threads.m; }
	@if [ -n "$$OPENBLAS_CORETYPE" ]; then \
	    echo; echo "Once more, with OPENBLAS_CORETYPE unset:"; \
	    env -u OPENBLAS_CORETYPE $(WITH_PACKAGE) bench/run_bench.m $(BUILD) $(ONLY); fi

# ---- Checks ----

$(BUILD)/tests/%.o: tests/%.c
	@mkdir -p $(@D)
	$(COMPILE) -Icore/src $(CMOCKA_CFLAGS) -c $< -o $@

$(BUILD)/tests/memory.o: core/src/base/memory.c
	@mkdir -p $(@D)
	$(COMPILE_CORE) -Dmalloc=counted_malloc -Dcalloc=counted_calloc -Dfree=counted_free

$(BUILD)/test_core$(EXE): $(TEST_OBJECTS) $(filter-out %/base/memory.o,$(CORE_OBJECTS)) \
                    $(BUILD)/tests/memory.o
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(CMOCKA_LIBS) $(LIBS) -o $@

mex-objects: $(MEX_OBJECTS) $(READSTAT_OBJECTS) $(CORE_OBJECTS)
blas-callers: $(BLAS_CALLERS)
every-c-file: core mex-objects $(TEST_OBJECTS) $(BUILD)/read_once

examples: local
	@tools/install-packages plot test
	@$(WITH_PACKAGE) tools/run_examples.m

test:
	@tools/install-packages build plot test
	@$(SUBMAKE) -s $(BUILD)/package/installed $(BUILD)/test_core
	@tools/share-tests $(WITH_PACKAGE) tools/run_tests.m $(BUILD)/test_core

C_FILES = $(wildcard core/include/*.h core/src/*/*.[ch] mex/*.[ch] tests/core/*.[ch] examples/*.c \
                     mex/readstat/*.[ch] bench/*.c tools/mex/*.c)

format:
	clang-format -i $(C_FILES)

lint:
	@tools/install-packages build test lint
	clang-format --dry-run --Werror $(C_FILES)
	printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P$(JOBS) -I{} \
	    clang-tidy --quiet {} -- $(LANGUAGE) -Icore/include -Icore/src $(OCTAVE_HEADERS)
	shellcheck .ci/run .ci/steps/* $(filter-out %.m tools/mex,$(wildcard tools/*))
	tools/check-layers
	@$(SUBMAKE) -s $(CORE_OBJECTS)
	@tools/check-cycles $(CORE_OBJECTS)
	$(RUN_OCTAVE) tools/check_syntax.m

coverage:
	@tools/install-packages build plot test coverage
	@tools/coverage

clean:
	$(RM) -r $(BUILD) inst/private/*.mex*

-include $(patsubst %.o,%.d,$(CORE_OBJECTS) $(MEX_OBJECTS) $(MEX_BLAS_CALLERS) $(TEST_OBJECTS) \
                            $(READSTAT_OBJECTS) $(BUILD)/tests/memory.o)
