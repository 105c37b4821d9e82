FUZZ_SECONDS ?= 600
FUZZ_SEED ?= $(shell date +%s)
FUZZERS ?= calls binaries egl shaders assembly spirv
FUZZ := ulimit -v 4000000 && LD_LIBRARY_PATH=$(LIB) target/fuzz $(HEADERS)

.PHONY: test-fuzz fuzz

# It exports `write`, to see the library's log.
target/fuzz: $(wildcard tests-c/fuzz/*.[ch]) $(SUPPORT)
	@$(CC) $(STRICT) $(filter %.c,$^) -o $@ -rdynamic $(SNIPPET_LIBS)

# Short runs from a fixed seed, on whichever library was built last. Those of the parsers are among cargo's tests.
test-fuzz: target/fuzz
	@$(FUZZ) calls 1 100
	@$(FUZZ) binaries 1 10
	@$(FUZZ) egl 1 300

# Long runs, on a library that checks its arithmetic for overflow.
fuzz: dev
	$(MAKE) $(FUZZERS:%=fuzz-%)

fuzz-calls fuzz-binaries fuzz-egl: fuzz-%: target/fuzz
	$(FUZZ) $* $(FUZZ_SEED) 1000000000 $(FUZZ_SECONDS)

fuzz-shaders fuzz-assembly: fuzz-%:
	FUZZ_SEED=$(FUZZ_SEED) FUZZ_SECONDS=$(FUZZ_SECONDS) $(CARGO) test -p tilegl-glsl --test language -- --nocapture mutated_$*

.PHONY: fuzz-spirv
fuzz-spirv:
	FUZZ_SEED=$(FUZZ_SEED) FUZZ_SECONDS=$(FUZZ_SECONDS) $(CARGO) test -p tilegl-spirv --test modules -- --nocapture mutated_modules
