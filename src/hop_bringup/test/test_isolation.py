import socket
from pathlib import Path

from hop_bringup.isolation import Domain

# No run picks one this high by itself.
WANTED = {"ROS_DOMAIN_ID": "219"}


def test_the_wanted_domain_goes_to_one_run_at_a_time():
    first, second = Domain(WANTED), Domain(WANTED)
    first.release()
    third = Domain(WANTED)
    second.release()
    third.release()
    assert first.number == third.number == 219
    assert 1 <= second.number <= 101


def test_a_domain_that_another_program_listens_in_is_left_alone():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as other:
        other.bind(("127.0.0.1", 7400 + 250 * 219 + 10))
        domain = Domain(WANTED)
    domain.release()
    assert domain.number != 219


def test_the_environment_names_no_other_computer():
    domain = Domain(
        {
            "PATH": "/bin",
            "ROS_DOMAIN_ID": "rig",
            "ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET",
            "ROS_STATIC_PEERS": "rig.invalid",
            "ROS_DISCOVERY_SERVER": "rig.invalid:11811",
        }
    )
    domain.release()
    environment = domain.environment(Path("logs"))
    assert environment["PATH"] == "/bin"
    assert environment["ROS_DOMAIN_ID"] == str(domain.number)
    assert environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] == "LOCALHOST"
    assert not any("invalid" in value for value in environment.values())


def test_another_middleware_keeps_to_this_computer_in_real_time():
    domain = Domain({"RMW_IMPLEMENTATION": "rmw_cyclonedds_cpp"})
    domain.release()
    environment = domain.environment(Path("logs"), real_time=True)
    assert environment["RMW_IMPLEMENTATION"] == "rmw_cyclonedds_cpp"
    assert environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] == "LOCALHOST"
