"""Speed and memory, as ratios to one fibre capacity by structuralcodes timed in the same run.

python -m benchmarks.speed [--all-models]

The peer is timed at its best: the median of repeated calls, with its mesh already made.
rclife is timed as it is installed, with its bytecode and its kernels compiled.
"""

import contextlib
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import psutil
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

import rclife
from benchmarks import cases
from rclife.model import model_of
from rclife.project.quantities import mean_of
from rclife.reliability.demand import solved
from rclife.reliability.workers import Workers, default_threads
from section.history import Lines
from section.state import moment_direction
from tests.reference_beam import beam


def peer_seconds(project, degrees=0.0):
    layout = model_of(project).layout
    concrete = GenericMaterial(2400, ParabolaRectangle(mean_of(project.concrete.strength)))
    steel = GenericMaterial(
        7850, ElasticPlastic(200_000, mean_of(project.steel.yield_strength), eps_su=0.075)
    )
    geometry = SurfaceGeometry(layout.shape.polygon, concrete, concrete=True)
    for centre, diameter in zip(layout.centres, layout.diameters, strict=True):
        geometry = add_reinforcement(geometry, tuple(centre), diameter, steel)
    calculator, times = BeamSection(geometry, integrator="fiber").section_calculator, []
    for _ in range(75):
        start = time.perf_counter()
        calculator.calculate_bending_strength(theta=math.radians(degrees))
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def state_seconds(project, degrees, chunk=512):
    """Ageing and solving one state. Every year of every life is a different state, and none is skipped."""
    project = project.edited("chloride.threshold", 0)
    model, generator, chunks = model_of(project), np.random.default_rng(0), 16
    points = generator.standard_normal((chunk, model.variables.dimensions))
    members, damage = model.lives(model.variables.sampled(points, generator), chunk)
    direction, years = moment_direction(degrees), np.arange(project.years + 1.0)
    plane = model.state(0).reach(np.zeros(3), direction).plane
    lines = Lines(
        np.zeros((chunk, 1, 3)), np.tile(direction, (chunk, 1, 1)), np.zeros(1, bool), np.array([[plane] * 2])
    )
    workers, times = Workers(0, chunk, default_threads(), None, None), []
    for _ in range(3):
        start = time.perf_counter()
        list(workers.over(lambda _: solved(members, damage, lines, years, 0.0), range(chunk * chunks), ""))
        times.append(time.perf_counter() - start)
    return statistics.median(times) / (chunk * chunks * len(years))


def command_seconds(project, memory, *options):
    """A whole `rclife run`, from the start of Python to its exit. Readings of its memory go to `memory`."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    with tempfile.TemporaryDirectory() as folder:
        rclife.save(project, Path(folder) / "timed.rclife")
        command = [sys.executable, "-m", "app", "run", str(Path(folder) / "timed.rclife"), "--json", *options]
        start, process = (
            time.perf_counter(),
            psutil.Popen(command, stdout=subprocess.DEVNULL, env=environment),
        )
        while process.poll() is None:
            with contextlib.suppress(psutil.NoSuchProcess):
                # On Windows the Python of a virtual environment is a launcher with a child.
                family = (process, *process.children()) if sys.platform == "win32" else (process,)
                memory.append(sum(member.memory_info().rss for member in family))
            time.sleep(0.02)
        if process.returncode:
            raise SystemExit(f"rclife run exited with {process.returncode}")
        return time.perf_counter() - start


def with_bars_times(project, factor):
    """More and thinner bars, so that they still fit in their rows."""
    data = project.to_dict()
    for layer in data["section"]["layers"]:
        layer["count"] *= factor
        layer["diameter"] |= {key: layer["diameter"][key] / 4 for key in ("mean", "sd")}
    return rclife.Project.from_dict(data)


def in_peers(measure, project, degrees=0.0, repeats=5):
    """Median cost in peers, its range, and median seconds. The two alternate, as a machine's pace drifts."""
    peers, seconds = [peer_seconds(project, degrees)], []
    for _ in range(repeats):
        seconds.append(measure())
        peers.append(peer_seconds(project, degrees))
    ratios = np.array(seconds) / np.convolve(peers, [0.5, 0.5], "valid")
    return np.median(ratios), np.array([ratios.min(), ratios.max()]), np.median(seconds)


def time_run(name, project, goal=None, repeats=5):
    peaks = []
    ratio, ends, seconds = in_peers(partial(command_seconds, project, peaks), beam(), repeats=repeats)
    cost = f"{seconds:.1f} s, {max(peaks) / 1e6:.0f} MB" + (f"; goal {goal:,}" if goal else "")
    print(f"Run, {name}: {ratio:,.0f} peers {np.round(ends)}, {cost}", flush=True)


def time_state(name, project, degrees, goal, chunk=512):
    ratio, ends, seconds = in_peers(partial(state_seconds, project, degrees, chunk), project, degrees)
    spread = np.round(1 / ends[::-1])
    print(f"State, {name}: {1 / ratio:,.0f} times faster {spread}, {1e6 * seconds:.2f} µs; goal {goal:,}")


def with_all_models():
    command_seconds(cases.inspected_girder(), [], "--samples", "10")  # compiles
    # Random pits leave no section symmetric.
    for name, make in (("beam", cases.full_beam), ("girder", cases.full_girder), ("pier", cases.full_pier)):
        time_state(f"{name}, all models", make(), 0, 1000, chunk=16)
    for name, project, goal in (
        ("a new project's beam", cases.new_beam(), None),
        ("coastal girder", cases.example("coastal-girder"), None),
        ("column", cases.example("column"), None),
        ("inspected crosshead", cases.example("inspected-crosshead"), None),
        ("beam with no variable load", cases.steadily_loaded(beam()), None),
        ("pier, all models of chloride and damage", cases.chloride_pier(), 3000),
        ("pier, all models", cases.full_pier(), 3000),
        ("pier, all models, inspected", cases.inspected_pier(), 3000),
        ("beam, all models", cases.full_beam(), 500),
        ("girder, all models", cases.full_girder(), 500),
        ("girder, all models, inspected", cases.inspected_girder(), 500),
    ):
        time_run(name, project, goal, repeats=5 if goal == 500 else 3 if goal else 1)


def main():
    reference, pier = beam(), cases.example("hollow-pier")
    command_seconds(pier, [], "--samples", "10")  # compiles
    print(f"{default_threads()} threads")
    time_state("symmetric", reference, 0, 5000)
    time_state("inclined", reference, 30, 1000)
    time_run("beam", reference, 500)
    time_run("hollow pier", pier, 3000)
    few, many = (command_seconds(reference, [], "--samples", count) for count in ("100000", "1000000"))
    print(f"Ten times the lives, beam: {many / few:.1f} times the time")
    peaks = []
    few, many = (
        command_seconds(project, peaks, "--samples", "4096") for project in (pier, with_bars_times(pier, 10))
    )
    print(f"Ten times the bars, pier: {many / few:.1f} times the time, {max(peaks) / 1e6:.0f} MB")


if __name__ == "__main__":
    with_all_models() if "--all-models" in sys.argv else main()
