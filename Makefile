# make install | grains | run [ARGS=...] | test [ARGS=...] | lint | manual | wheel | colcon | clean

PYTHON ?= python3
BIN := .venv/bin
GET_UV := -m pip --disable-pip-version-check -qq install 'uv>=0.8,<1'
export UV_COMPILE_BYTECODE ?= 1
COLCON_VENV := build/colcon-venv

# What an editable install copies or compiles. The stamp is named for their contents, so a deleted
# file counts as a change and a fresh timestamp does not.
BUILT_FROM := pyproject.toml tools/build_hook.py tools/ros_wheels.py $(sort $(wildcard \
	src/*/setup.cfg src/hop_msgs/CMakeLists.txt src/*/package.xml launch/*.launch.py \
	src/hop_msgs/msg/*.msg src/hop_msgs/srv/*.srv src/hop_msgs/action/*.action))
INSTALLED := .venv/installed-$(firstword $(shell cksum $(BUILT_FROM) | cksum))

# Keep out any other ROS that the shell has sourced: its libraries do not mix with the wheels'.
unexport AMENT_PREFIX_PATH CMAKE_PREFIX_PATH COLCON_PREFIX_PATH PYTHONPATH RMW_IMPLEMENTATION
unexport _ROS_WHEELS_BOOTSTRAP_COMPLETE

# With the Python $(1) of an environment, or else with the one that will make it.
check_host = if [ -x $(1) ]; then $(1) tools/check_host.py; \
	elif command -v $(PYTHON) >/dev/null; then $(PYTHON) -I tools/check_host.py; \
	else echo "Cannot build Hopstack: $(PYTHON) was not found." >&2; exit 1; fi

.PHONY: install grains run test lint manual wheel colcon clean
.SILENT:

install: $(INSTALLED)

# The lock makes a second `make` wait for the first one's install.
$(INSTALLED):
	$(call check_host,$(BIN)/python)
	set -e; mkdir -p .venv; exec 9>.venv/lock; flock 9; [ ! -e $@ ] || exit 0; \
	echo "Installing ROS 2, the messages and Hopstack in .venv (a few minutes at first)..." >&2; \
	rm -f .venv/installed-*; \
	[ -x $(BIN)/pip ] || $(PYTHON) -m venv .venv; \
	$(BIN)/python $(GET_UV) >&2; \
	$(BIN)/uv pip install --quiet --python .venv --reinstall-package hopstack --editable '.[dev]'; \
	touch $@

# LAMMPS, for `simulation.physics: grains`. The lock makes a second `make` wait for the first.
grains: install
	flock .venv/lock $(BIN)/python tools/install_lammps.py

run: install
	exec $(BIN)/hop run $(ARGS)

# Not `python -m pytest`, under which the folder launch/ would pass for the package `launch`.
test: install
	ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST $(BIN)/pytest -n 2 --dist loadfile $(ARGS)

lint: install
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python tools/check_links.py

# Runs the commands that these pages show, but for the one that CI runs by itself.
manual: install
	$(BIN)/python tools/check_docs.py README.md docs/first-steps.md --skip "make test"

wheel: install
	echo "Building the wheel in dist/..." >&2
	rm -f dist/hopstack-*.whl
	$(BIN)/uv build --quiet --python $(BIN)/python --wheel

# An environment without Hopstack, so that nothing but colcon's install can supply it.
colcon:
	$(call check_host,$(COLCON_VENV)/bin/python)
	echo "Building with colcon on the ROS wheels, in install/..." >&2
	[ -x $(COLCON_VENV)/bin/pip ] || $(PYTHON) -m venv $(COLCON_VENV)
	$(COLCON_VENV)/bin/python $(GET_UV) 'tomli; python_version < "3.11"'
	$(COLCON_VENV)/bin/python tools/colcon_requirements.py >build/colcon-requirements.txt
	$(COLCON_VENV)/bin/uv pip install --quiet --python $(COLCON_VENV) -r build/colcon-requirements.txt
	$(COLCON_VENV)/bin/python tools/ros_wheels.py
	ros="$$PWD/$(COLCON_VENV)"; MAKEFLAGS="-j$$(nproc)" \
	PATH="$$ros/bin:$$PATH" AMENT_PREFIX_PATH="$$ros" CMAKE_PREFIX_PATH="$$ros" \
	colcon --log-level error build --base-paths src --cmake-args -G Ninja -DBUILD_TESTING=OFF \
		-DCMAKE_BUILD_TYPE=None "-DPython3_EXECUTABLE=$$ros/bin/python"

# Recordings in runs/ are kept.
clean:
	rm -rf .venv build dist install log
	rm -rf .hypothesis .import_linter_cache .mypy_cache .pytest_cache .ruff_cache
	find src tools -name __pycache__ -prune -exec rm -rf {} +
