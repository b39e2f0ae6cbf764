# make huge [HUGE="options of python -m benchmarks.huge"]
OPENMP ?= -fopenmp

.PHONY: huge
huge: build build/huge_graph
	$(BIN)/python -m benchmarks.huge build/huge_graph $(HUGE)

build/huge_graph: benchmarks/huge_graph.cpp
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -O3 $(OPENMP) -Icsrc $< -o $@
