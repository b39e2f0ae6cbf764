"""Time against size, ours beside the peers', as docs/scaling.svg shows it."""

from benchmarks.bench import Bench, summary

FAMILIES = ("rmat", "delaunay", "torus", "cycle", "regular", "tours")
SIZES = (1_000, 4_000, 16_000, 64_000, 256_000, 1_024_000)
COLORS = {"allmincuts": "#1b6ca8", "chszlablib": "#c8553d", "VieCut": "#e09f3e"}

Point = tuple[int, float, bool]  # edges, seconds, and whether there was an answer


def measure_family(bench: Bench, family: str) -> dict[str, list[Point]]:
    lines: dict[str, list[Point]] = {name: [] for name in ("allmincuts", *bench.peers)}
    peers = bench.peers
    for size in SIZES:
        runs = bench.against_peers(bench.generated(family, size), peers)
        for name, run in zip(("allmincuts", *peers), runs, strict=True):
            lines[name].append((summary(runs[0])["m"], run.seconds, not run.failure))
        peers = [name for name in peers if lines[name][-1][2]]
    return lines


def plot(bench: Bench) -> None:
    bench = bench._replace(repeats=min(bench.repeats, 3))
    measured = {family: measure_family(bench, family) for family in FAMILIES}

    import matplotlib  # only now, since it would count towards each child's peak memory
    from matplotlib.figure import Figure

    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "", "font.size": 9})
    figure = Figure(figsize=(9, 5.2), layout="constrained")
    panels = figure.subplots(2, 3, sharex=True, sharey=True).flat
    for panel, (family, lines) in zip(panels, measured.items(), strict=True):
        for name, points in lines.items():
            answered = [(edges, seconds) for edges, seconds, done in points if done]
            panel.loglog(*zip(*answered, strict=True), "o-", color=COLORS[name], ms=3, label=name)
            if not points[-1][2]:
                panel.loglog(*points[-1][:2], "x", color=COLORS[name])
        panel.set_title(family)
        panel.grid(color="0.9")
        panel.spines[["top", "right"]].set_visible(False)
    figure.axes[0].legend(frameon=False)
    figure.supxlabel("edges (× marks a run that gave no answer)", size=9)
    figure.supylabel("seconds, whole process", size=9)
    figure.savefig(bench.work / "scaling.svg", metadata={"Date": None, "Creator": None})
    print(f"\nThe plot is {bench.work / 'scaling.svg'}.")
