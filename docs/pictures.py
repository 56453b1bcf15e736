"""Draws the manual's pictures. Usage: pictures.py FOLDER [NAME...]"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from PIL import Image

import traverse
from traverse import pictures

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared/data"
STAIRS = DATA / "clouds/anymal_stairs.pcd"
sys.path += [str(ROOT / "tests/bench"), str(ROOT / "tests/python")]


def command(*words: str | Path, folder: str | None = None) -> None:
    program = Path(sys.executable).parent / "traverse"
    subprocess.run([program, *words], check=True, stdout=subprocess.DEVNULL, cwd=folder)


def shrink(path: Path, width: int) -> None:
    """Speckled pictures compress badly."""
    picture = Image.open(path).convert("RGB")
    picture.thumbnail((width, picture.height))
    picture.quantize(128, Image.Quantize.FASTOCTREE).save(path, optimize=True)


def animation(path: Path) -> None:
    command("simulate", "--course=stairs_up", "--seed=5", "--animate", path)


def auto(path: Path) -> None:
    command("simulate", "--course=pallet_stack", "--seed=3", "--plot", path)


def bag(path: Path) -> None:
    from recordings import Recording

    with tempfile.TemporaryDirectory() as folder:
        Recording(1).add_run().write(Path(folder, "run.bag"))
        command("replay", "run.bag", "--plot", path, folder=folder)


def classes(path: Path) -> None:
    command("classify", STAIRS, "--pose=1.9,0.7,0.6,0", "--plot", path)


def explored(path: Path) -> None:
    willow = next((DATA / "grids/willow").glob("*.yaml"))
    command("explore", willow, "--start=46.65,43.25", "--plot", path)
    shrink(path, 1000)


def floor_plans(path: Path) -> None:
    from floor_plans import RADIUS, load

    plan = load("willow")
    graph = traverse.Topology(plan, RADIUS)
    figure = Figure((7, 7.4), layout="constrained")
    axes = figure.subplots()
    height, width = np.multiply(plan.grid.shape, plan.grid.resolution)
    axes.imshow(plan.cells, "Greys", vmax=300, origin="lower", extent=(0, width, 0, height))
    axes.add_collection(LineCollection(graph.nodes[graph.edges], linewidth=0.8))
    axes.plot(*graph.nodes.T, ".", markersize=3)
    rooms: list[traverse.Room] = []
    for place in graph.nodes[np.argsort(-graph.clearances)[:80]]:
        known = any(room.contains(*place) for room in rooms)
        if not known and (room := traverse.Room.find(plan, place, RADIUS)):
            rooms.append(room)
            axes.fill(*np.transpose(room.corners), fill=False, color="C3")
            axes.plot(*room.sweep(place).points.T, "C1")
    axes.set(xlabel="x (m)", ylabel="y (m)", ylim=(0, height))
    figure.savefig(path)
    shrink(path, 700)


def python(path: Path) -> None:
    traverse.plot.run(traverse.simulate("foil_below_step")).savefig(path)


def route(path: Path) -> None:
    arena = traverse.generate_arena(9, levels=3)
    planned = traverse.Router(arena).plan((1, 8), (13, 1), yaw=0)
    run = traverse.simulate(traverse.Course(arena, start=(1, 8, 0), route=planned))
    sparse = [*run.steps[::10], run.steps[-1]]  # the pose's noise would lengthen the trail
    trail = [step.state.pose.position[:2] for step in sparse]
    pictures.plan(path, arena, planned, trail=trail, title="A route over three levels (simulated)")


def runs(path: Path) -> None:
    command("demo", "--plot", path)


def surfaces(path: Path) -> None:
    points = traverse.load_points(STAIRS)
    found = traverse.Segmentation(points)
    hues = {"level": "Blues", "sloped": "Greens", "upright": "Oranges"}
    shades = np.random.default_rng(0).uniform(0.35, 0.9, len(found.segments))
    colours = [
        colormaps[hues[s.kind]](shade) for s, shade in zip(found.segments, shades, strict=True)
    ]
    xyz = np.reshape(points, (-1, 3))
    figure = Figure((7.2, 4.9))
    axes = figure.add_axes((0, 0, 1, 1), projection="3d", elev=28, azim=-125)
    axes.scatter(
        *xyz.T,
        c=np.array([*colours, (0, 0, 0, 1)])[found.labels],
        s=1,
        depthshade=False,
        clip_on=False,
    )
    axes.set_box_aspect(np.nanmax(xyz, 0) - np.nanmin(xyz, 0), zoom=1.45)
    axes.set_axis_off()
    figure.savefig(path)
    shrink(path, 720)


def surveyed(path: Path) -> None:
    command("explore", "--course=arena", "--seed=2", "--plot", path)


def traversability(path: Path) -> None:
    random = np.random.default_rng(0)
    cell, commanded = 0.25, 0.5
    y, x = (np.mgrid[:80, :120] + 0.5) * cell
    truth = np.full(x.shape, 0.9)
    for at_x, at_y, radius, speed in random.uniform((4, 0, 1, 0.1), (26, 20, 2.5, 0.4), (14, 4)):
        truth[np.hypot(x - at_x, y - at_y) < radius] = speed
    walls = np.zeros(x.shape, bool)
    walls[18:44, 36] = walls[50, 60:84] = walls[12:34, 88] = True
    hall = traverse.Occupancy(walls, cell)

    figure = Figure((9, 3), layout="constrained")
    ground, belief = figure.subplots(1, 2, sharey=True)
    learned, now = traverse.Traversability(hall.grid), 0.0
    learned.add_occupancy(now, hall)
    for trip in range(1, 6):
        xy = learned.planner(hall, radius=0.3).plan((1, 10), (29, 10)).points
        real = commanded * truth[tuple((xy[:, ::-1] / cell).astype(int).T)]
        times = now + np.cumsum(np.hypot(*np.diff(xy, axis=0, prepend=xy[:1]).T) / real)
        learned.add_drive(times, xy, commanded, real + random.normal(0, 0.1 * commanded, len(xy)))
        if trip in (1, 5):
            ground.plot(*xy.T, label=f"trip {trip}: {times[-1] - now:.0f} s")
        now = times[-1]

    style = {"cmap": "gray", "vmin": 0, "vmax": 1, "origin": "lower", "extent": (0, 30, 0, 20)}
    ground.imshow(np.where(walls, 0, truth), **style)
    ground.set(title="Simulated ground", xlabel="x (m)", ylabel="y (m)")
    ground.legend(loc="lower left")
    belief.set(title="The map after five trips", xlabel="x (m)")
    figure.colorbar(belief.imshow(learned.estimate(), **style), label="real / commanded speed")
    figure.savefig(path)


PICTURES = {
    draw.__name__: draw
    for draw in (
        animation,
        auto,
        bag,
        classes,
        explored,
        floor_plans,
        python,
        route,
        runs,
        surfaces,
        surveyed,
        traversability,
    )
}

if __name__ == "__main__":
    if len(sys.argv) < 2 or not PICTURES.keys() >= set(sys.argv[2:]):
        sys.exit(f"{__doc__}\nThe names are {', '.join(PICTURES)}.")
    if not DATA.is_dir():
        sys.exit(f"{DATA} is missing; docs/data.md says what it holds")
    for name in sys.argv[2:] or PICTURES:
        PICTURES[name](Path(sys.argv[1], f"{name}.png").resolve())
