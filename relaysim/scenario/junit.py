"""A scenario's results as JUnit XML: one test case a step."""

from collections import Counter
from xml.etree import ElementTree

from relaysim.errors import printable
from relaysim.scenario.loader import Scenario
from relaysim.scenario.player import StepResult

_ELEMENTS = {"failed": "failure", "error": "error", "skipped": "skipped"}


def junit_xml(scenario: Scenario, results: list[StepResult]) -> bytes:
    counts, name = Counter(result.status for result in results), printable(scenario.name)
    totals = {
        "tests": str(len(results)),
        "failures": str(counts["failed"]),
        "errors": str(counts["error"]),
        "skipped": str(counts["skipped"]),
        "time": f"{sum(result.seconds for result in results):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, name=name)
    for number, result in enumerate(results, 1):
        where = {"classname": name, "file": printable(scenario.file), "line": str(result.line)}
        title = printable(f"{number}. {result.title}")
        case = ElementTree.SubElement(suite, "testcase", where, name=title, time=f"{result.seconds:.3f}")
        if result.status in _ELEMENTS:
            ElementTree.SubElement(case, _ELEMENTS[result.status], message=printable(result.message))
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))
