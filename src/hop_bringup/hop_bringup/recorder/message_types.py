"""What a bag says about a topic: its type's definition, and its QoS."""

import importlib
import os
import re
from pathlib import Path
from typing import Any

_SEPARATOR = "=" * 80
_FOREVER = 2**63 - 1  # ns


def load_type(name: str) -> Any:
    """Return the class of a type such as ``std_msgs/msg/Header``, or raise `LookupError`."""
    if not (match := re.fullmatch(r"(\w+)/(?:msg/)?(\w+)", name)):
        raise LookupError(f"{name} is not a plain message type")
    try:
        return getattr(importlib.import_module(f"{match[1]}.msg"), match[2])
    except (ImportError, AttributeError) as error:
        raise LookupError(f"the type {name} is not installed") from error


def type_name(message_type: Any) -> str:
    """Return the ROS name of a message class."""
    return f"{message_type.__module__.partition('.')[0]}/msg/{message_type.__name__}"


def definition(message_type: Any) -> str:
    """Return the type's `.msg` text and that of every type within it, in the ros2msg encoding."""
    types = [message_type]
    parts: list[str] = []
    for current in types:  # which grows as nested types turn up
        heading = f"{_SEPARATOR}\nMSG: {type_name(current).replace('/msg/', '/')}\n"
        parts.append((heading if parts else "") + _source(current))
        for name in re.findall(r"\w+/\w+", " ".join(current.get_fields_and_field_types().values())):
            if (nested := load_type(name)) not in types:
                types.append(nested)
    return "\n".join(parts)


def describe_qos(profile: Any) -> dict[str, Any]:
    """Return a QoS profile in the words of rosbag2's metadata."""

    def duration(value: Any) -> dict[str, int]:
        seconds, nanoseconds = divmod(value.nanoseconds or _FOREVER, 10**9)
        return {"sec": seconds, "nsec": nanoseconds}

    return {
        "history": profile.history.name.lower(),
        "depth": profile.depth,
        "reliability": profile.reliability.name.lower(),
        "durability": profile.durability.name.lower(),
        "deadline": duration(profile.deadline),
        "lifespan": duration(profile.lifespan),
        "liveliness": profile.liveliness.name.lower(),
        "liveliness_lease_duration": duration(profile.liveliness_lease_duration),
        "avoid_ros_namespace_conventions": profile.avoid_ros_namespace_conventions,
    }


def _source(message_type: Any) -> str:
    name = type_name(message_type)
    # The wheels set no AMENT_PREFIX_PATH, but a package's prefix is always above its modules.
    module = importlib.import_module(message_type.__module__)
    listed = filter(None, os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep))
    for prefix in (*Path(str(module.__file__)).parents, *map(Path, listed)):
        if (path := prefix / "share" / f"{name}.msg").is_file():
            return path.read_text(encoding="utf-8")
    raise LookupError(f"the file {name}.msg is not installed")
