# make bench [GRAPHS=folder] [VIECUT=path/to/mincut_parallel] [BENCH="sections and options"]
.PHONY: bench
bench: build $(VENV)/extra-bench
	$(BIN)/python -m compileall -q mincut_cli
	$(BIN)/python -m benchmarks $(if $(GRAPHS),--graphs "$(GRAPHS)") \
		$(if $(VIECUT),--viecut "$(VIECUT)") $(BENCH)
