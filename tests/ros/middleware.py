"""Builds the package with catkin or colcon, and runs it in a ROS that only loopback can reach.

`./run test --ros` installs the two Pythons that this uses, beside the one that runs it.
"""

import json
import os
import random
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

HERE = Path(__file__).resolve().parent
PACKAGE = HERE.parents[1] / "bindings/ros"
CACHE = Path(sys.prefix).parent
PATIENCE = 240


def clean_environment(version):
    """Nothing of a ROS that the caller has sourced may lead to a real robot."""
    python = CACHE / f"ros{version}"
    if not python.is_dir():
        raise FileNotFoundError(f"there is no {python}; run ./run test --ros")
    kept = {name: os.environ[name] for name in ("HOME", "LANG", "TMPDIR") if name in os.environ}
    return kept | {
        "PATH": f"{python}/bin:/usr/bin:/bin",
        "ROS_VERSION": str(version),
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONUNBUFFERED": "1",
    }


def build(command, workspace, packages, environment):
    """Returns the environment that sourcing the installed workspace gives."""
    (workspace / "src").mkdir(parents=True, exist_ok=True)
    for package in packages:
        with suppress(FileExistsError):
            (workspace / "src" / package.name).symlink_to(package)
    options = {"cwd": workspace, "env": environment, "text": True, "stdout": subprocess.PIPE}
    built = subprocess.run(command, stderr=subprocess.STDOUT, **options)
    assert built.returncode == 0, built.stdout
    sourced = subprocess.run(["sh", "-c", ". install/setup.sh && env -0"], check=True, **options)
    return dict(entry.split("=", 1) for entry in sourced.stdout.split("\0") if entry)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def free_domain():
    """One whose first ports, as RTPS numbers them, nobody holds."""
    for domain in random.sample(range(1, 100), 99):
        with suppress(OSError), ExitStack() as probes:
            for port in range(7400 + 250 * domain, 7430 + 250 * domain):
                probe = probes.enter_context(socket.socket(type=socket.SOCK_DGRAM))
                probe.bind(("127.0.0.1", port))
            return domain
    raise OSError("every ROS domain is in use")


class Session(ExitStack):
    """Processes that end with it. Their output is in `log`."""

    def __init__(self, environment, folder):
        super().__init__()
        self.environment = environment | {"ROS_HOME": str(folder), "ROS_LOG_DIR": str(folder)}
        self.folder, self.log, self.report = folder, folder / "output.txt", folder / "report.json"
        self.installed = CACHE / f"ros{self.version}/workspace/install"
        self.log.touch()

    def program(self, name):
        return self.installed / "lib/traverse_ros" / name

    def start(self, *command):
        with self.log.open("a") as log:
            process = subprocess.Popen(
                list(map(str, command)),
                env=self.environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                # A shell's background job ignores SIGINT, and so would its children.
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
        self.callback(self._end, process)
        return process

    @staticmethod
    def _end(process):
        process.send_signal(signal.SIGINT)
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def start_scenario(self, *arguments):
        return self.start("python", HERE / "scenarios.py", self.report, *arguments)

    def report_of(self, scenario):
        deadline = time.monotonic() + PATIENCE
        while scenario.poll() is None:
            output = self.log.read_text()
            assert time.monotonic() < deadline and "Traceback" not in output, output
            time.sleep(0.1)
        assert scenario.returncode == 0, self.log.read_text()
        return json.loads(self.report.read_text())


class Ros1(Session):
    version = 1

    @staticmethod
    def build():
        interfaces = [
            HERE / "interfaces" / name for name in ("nifti_robot_driver_msgs", "jaco_moveit")
        ]
        python = f"-DPYTHON_EXECUTABLE={CACHE}/ros1/bin/python"
        command = ["catkin_make", "--use-ninja", "install", python, "-DCATKIN_ENABLE_TESTING=OFF"]
        return build(
            command, CACHE / "ros1/workspace", [PACKAGE, *interfaces], clean_environment(1)
        )

    def __enter__(self):
        port = free_port()
        # The usual list of core nodes has rosout, which listens on every interface.
        (self.folder / "roscore.xml").write_text("<launch/>")
        self.environment |= {
            "ROS_IP": "127.0.0.1",
            "ROS_MASTER_URI": f"http://127.0.0.1:{port}",
            "ROS_ETC_DIR": str(self.folder),
        }
        master = self.start("rosmaster", "--core", "-p", port)
        while True:
            assert master.poll() is None, self.log.read_text()
            with suppress(ConnectionRefusedError), socket.create_connection(("127.0.0.1", port)):
                return self
            time.sleep(0.05)

    def _launch(self, name, **arguments):
        words = [f"{key}:={value}" for key, value in arguments.items()]
        return self.start("roslaunch", "--skip-log-check", "traverse_ros", name, *words)

    def start_simulation(self, **arguments):
        self._launch("simulation.launch", rviz="false", **arguments)

    def start_node(self, parameters, sim_time=True, launch="traverse.launch", **arguments):
        self.start("rosparam", "set", "/use_sim_time", json.dumps(sim_time)).wait(PATIENCE)
        file = self.folder / "parameters.yaml"
        file.write_text(json.dumps(parameters))
        return self._launch(launch, params_file=file, **arguments)


class Ros2(Session):
    """There is no wheel of `ros2 launch`, so the installed programs are started as it would."""

    version = 2

    @staticmethod
    def build():
        prefix = str(CACHE / "ros2")
        paths = {"AMENT_PREFIX_PATH": prefix, "CMAKE_PREFIX_PATH": prefix}
        options = ["-GNinja", "-DBUILD_TESTING=OFF", f"-DPython3_EXECUTABLE={prefix}/bin/python"]
        command = ["colcon", "build", "--merge-install", "--cmake-args", *options]
        packages = [PACKAGE, HERE / "interfaces/tf2_msgs"]
        return build(command, CACHE / "ros2/workspace", packages, clean_environment(2) | paths)

    def __enter__(self):
        self.environment |= {
            "ROS_DOMAIN_ID": str(free_domain()),
            "ROS_AUTOMATIC_DISCOVERY_RANGE": "SYSTEM_DEFAULT",  # which leaves it to the profile
            "FASTDDS_DEFAULT_PROFILES_FILE": str(HERE / "loopback.xml"),
        }
        return self

    def _run(self, name, *options, **parameters):
        words = [f"{key}:={json.dumps(value)}" for key, value in parameters.items()]
        settings = [part for word in words for part in ("-p", word)]
        return self.start(self.program(name), "--ros-args", *options, *settings)

    def start_simulation(self, **arguments):
        self._run("simulator_node", **arguments)
        file = self.installed / "share/traverse_ros/config/simulation.yaml"
        self._run("traverse_node", "--params-file", file, use_sim_time=True)

    def start_node(self, parameters, sim_time=True):
        file = self.installed / "share/traverse_ros/config/traverse.yaml"
        return self._run(
            "traverse_node", "--params-file", file, use_sim_time=sim_time, **parameters
        )
