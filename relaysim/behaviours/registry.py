"""Finds a behaviour's class by the name that profiles use. A module is imported only when a profile needs it."""

import pkgutil
from typing import Any

from relaysim.behaviours.base import Behaviour
from relaysim.errors import NotFoundError, quote, suggest
from relaysim.files.scalars import to_key

ENTRY_POINT_GROUP = "relaysim.behaviours"

# The names are public, and stay as they are wherever a class moves.
SHIPPED = {
    "password_areas": "access.password_areas:PasswordAreas",
    "select_before_operate": "access.select_before_operate:SelectBeforeOperate",
    "user_login": "access.user_login:UserLogin",
    "bank_window": "common.bank_window:BankWindow",
    "calendar_clock": "common.calendar_clock:CalendarClock",
    "coerced_writes": "common.coerced_writes:CoercedWrites",
    "day_clock": "common.day_clock:DayClock",
    "error_detail": "common.error_detail:ErrorDetail",
    "mirror": "common.mirror:Mirror",
    "plant": "common.plant_points:PlantPoints",
    "poll_block": "common.poll_block:PollBlock",
    "port_settings": "common.port_settings:OwnPortSettings",
    "status_flags": "common.status_flags:StatusFlags",
    "text_clock": "common.text_clock:TextClock",
    "annunciator": "exciter.annunciator:Annunciator",
    "mode_commands": "exciter.mode_commands:ModeCommands",
    "setpoint_adjuster": "exciter.setpoint_adjuster:SetpointAdjuster",
    "setpoint_tracking": "exciter.setpoint_tracking:SetpointTracking",
    "synchronous_machine": "exciter.synchronous_machine:SynchronousMachine",
    "bus_conditions": "genset.switchgear.bus_conditions:BusConditions",
    "commanded_switch": "genset.switchgear.commanded_switch:CommandedSwitch",
    "engine": "genset.engine:Engine",
    "engine_control": "genset.engine_control:EngineControl",
    "generator": "genset.generator:Generator",
    "generator_overcurrent": "genset.generator_overcurrent:GeneratorOvercurrent",
    "mains_transfer": "genset.switchgear.mains_transfer:MainsTransfer",
    "operating_mode": "genset.operating_mode:OperatingMode",
    "run_counters": "genset.run_counters:RunCounters",
    "source_breaker": "genset.switchgear.source_breaker:SourceBreaker",
    "synchronizer": "genset.switchgear.synchronizer:Synchronizer",
    "threshold_alarms": "genset.threshold_alarms:ThresholdAlarms",
    "alarm_class": "relay.alarm_class:AlarmClass",
    "breaker": "relay.breaker:Breaker",
    "breaker_failure": "relay.protection.breaker_failure:BreakerFailure",
    "breaker_monitor": "relay.breaker_monitor:BreakerMonitor",
    "fault_recorder": "relay.records.fault_recorder:FaultRecorder",
    "fault_window": "relay.records.fault_window:FaultWindow",
    "feeder_currents": "relay.feeder_currents:FeederCurrents",
    "logic_equations": "relay.logic.logic_equations:LogicEquations",
    "logic_timer": "relay.logic.logic_timer:LogicTimer",
    "output_override": "relay.logic.output_override:OutputOverride",
    "overcurrent": "relay.protection.overcurrent:Overcurrent",
    "recloser": "relay.protection.recloser:Recloser",
    "report_window": "relay.records.report_window:ReportWindow",
    "setting_groups": "relay.setting_groups:SettingGroups",
    "targets": "relay.records.targets:Targets",
    "thermal_demand": "relay.thermal_demand:ThermalDemand",
    "virtual_switch": "relay.logic.virtual_switch:VirtualSwitch",
}


def behaviour_class(kind: str) -> type[Behaviour[Any]]:
    """A shipped behaviour, or one that an installed package offers. Raises NotFoundError."""
    name = to_key(kind)
    found = pkgutil.resolve_name(f"{__package__}.{SHIPPED[name]}") if name in SHIPPED else _installed(name)
    if not (isinstance(found, type) and issubclass(found, Behaviour)):
        raise NotFoundError("its entry point is not a Behaviour subclass; correct the package")
    return found


def _installed(name: str) -> object:
    # Imported here, as scanning the installed packages slows every start.
    from importlib.metadata import entry_points

    offered = {to_key(point.name): point for point in entry_points(group=ENTRY_POINT_GROUP)}
    if name not in offered:
        fix = suggest(name, [*SHIPPED, *offered], "install the package that provides it")
        raise NotFoundError(f"there is no behaviour {quote(name)}; {fix}")
    try:
        return offered[name].load()
    except Exception as error:
        raise NotFoundError(f"its package fails to load ({error!r}); reinstall it") from None
