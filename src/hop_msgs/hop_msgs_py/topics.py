"""Every topic and service, with its type and QoS. Names are relative, so namespaces work."""

from dataclasses import dataclass
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import WrenchStamped
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from sensor_msgs.msg import JointState
from std_srvs.srv import Trigger

from hop_msgs import action, msg, srv


@dataclass(frozen=True)
class Topic:
    """A reliable topic whose publisher keeps its last ``depth`` messages for latecomers."""

    name: str
    type: Any
    depth: int

    def qos(self, *, history: bool = True) -> QoSProfile:
        """Return the QoS. Without ``history``, a subscriber gets only what is sent from now on."""
        return QoSProfile(
            depth=self.depth,
            reliability=ReliabilityPolicy.RELIABLE,
            durability=DurabilityPolicy.TRANSIENT_LOCAL if history else DurabilityPolicy.VOLATILE,
        )


@dataclass(frozen=True)
class Service:
    """The name and type of a service or an action."""

    name: str
    type: Any


SAMPLES = Topic("samples", msg.SampleBatch, 2500)  # 10 s, in case the recorder's disk stalls
SPRING_COMMAND = Topic("spring_command", msg.SpringCommand, 2500)
JOINT_STATES = Topic("joint_states", JointState, 250)
WRENCH = Topic("wrench", WrenchStamped, 250)
HOP_EVENTS = Topic("hop_events", msg.HopEvent, 1000)
HOPS = Topic("hops", msg.HopSummary, 100)
GROUND_ESTIMATE = Topic("ground_estimate", msg.GroundEstimate, 100)
PLAN = Topic("plan", msg.Plan, 100)
BED_MAP = Topic("bed_map", msg.BedMap, 100)
CONTROLLER_STATUS = Topic("controller/status", msg.ControllerStatus, 100)
EXPERIMENT_STATUS = Topic("experiment/status", msg.ExperimentStatus, 100)
GANTRY_STATUS = Topic("gantry/status", msg.GantryStatus, 100)
DIAGNOSTICS = Topic("/diagnostics", DiagnosticArray, 10)
RUN_INFO = Topic("run_info", msg.RunInfo, 1)
CAMPAIGN_INFO = Topic("campaign/info", msg.CampaignInfo, 1)
CAMPAIGN_DROPS = Topic("campaign/drops", msg.DropRecord, 100)
GROUND_TRUTH = Topic("sim/ground_truth", msg.GroundTruth, 100)

TOPICS = tuple(value for value in list(globals().values()) if isinstance(value, Topic))

ARM = Service("plant/arm", Trigger)
RESET = Service("plant/reset", Trigger)
EMERGENCY_STOP = Service("emergency_stop", Trigger)
START = Service("controller/start", srv.StartHopping)
STOP = Service("controller/stop", Trigger)
INJECT_FAULT = Service("emulator/inject", srv.InjectFault)

HOME = Service("gantry/home", action.Home)
MOVE = Service("gantry/move", action.Move)
FETCH = Service("gantry/fetch", action.Fetch)
FIND_SURFACE = Service("gantry/find_surface", action.FindSurface)
INTRUDE = Service("gantry/intrude", action.Intrude)
LIFT = Service("gantry/lift", action.Lift)
RELEASE = Service("gantry/release", action.Release)
FLUIDIZE = Service("gantry/fluidize", action.Fluidize)
