"""The main job on one input: solve, choose a cut, write."""

from typing import Any, NamedTuple

from mincut_cli._cli.best_cut import BestCut
from mincut_cli._cli.reporter import Reporter
from mincut_cli._cli.summary import summarize, summarize_cut
from mincut_cli._core import files
from mincut_cli._core.inputs import GraphInput
from mincut_cli._core.min_cuts import Needs, find_min_cuts
from mincut_cli._io.output import Output


class Job(NamedTuple):
    graph: GraphInput
    needs: Needs
    best: BestCut
    cactus_outputs: list[tuple[Output, str]]  # each with its format
    cut_output: Output | None
    critical_output: Output | None

    @property
    def writes_files(self) -> bool:
        return bool(self.cactus_outputs or self.cut_output or self.critical_output)

    def execute(self, run: Reporter) -> dict[str, Any]:
        """Returns the summary. The caller commits the outputs."""
        solution, objective = find_min_cuts(self.graph, run, self.needs), self.best.objective
        if self.best.cut_format == "edges":
            solution.need_edges("--cut-format edges")
        if self.critical_output:
            solution.need_edges("--critical-edges")

        cut = facts = None
        if self.best.conductance:
            cut = solution.lowest_conductance_cut(run, "--conductance")
        if solution.components > 1:
            note = f"the graph has {solution.components} components, so lambda is 0"
            where = "" if solution.edges else " on the graph's file"
            run.notes(self.graph.name, [f"{note}; --largest-component{where} solves the largest"])
        if objective:
            cut = cut or solution.most_balanced_cut(run, solution.info.vertex_weights)
            with run.phase("volumes"):
                facts = summarize_cut(objective, solution.facts_of(run.context, cut), solution.info)
        run.lap("solve")

        for output, format in self.cactus_outputs:
            files.write_cactus(run, solution, output, format, cut)
        if cut and self.cut_output:
            files.write_cut(run, solution, self.cut_output, self.best.cut_format, cut)
        if self.critical_output:
            files.write_critical_edges(run, solution, self.critical_output)
        return summarize(solution, facts, run.seconds)
