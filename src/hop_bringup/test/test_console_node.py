"""The console's node, with a page that only notes what it is asked to draw."""

from hop_bringup.console import node as console
from hop_bringup.isolation import Domain
from hop_msgs import msg
from hop_msgs_py import topics


class NotingPage:
    watched = True

    def __init__(self, _address, view, _on_stop):
        self.view, self.frames = view, []

    def refresh(self):
        self.frames.append(self.view.faults)


def test_a_console_that_was_held_up_skips_to_the_newest_message(join, monkeypatch):
    pages = []
    monkeypatch.setattr(
        console, "Page", lambda *given: pages.append(NotingPage(*given)) or pages[0]
    )
    domain = Domain({})
    with join(domain.number) as controller:
        node = console.ConsoleNode()
        (page,) = pages
        statuses = controller.advertise(topics.CONTROLLER_STATUS)
        statuses.publish(msg.ControllerStatus(problem="the first"))
        while not page.view.faults:
            assert len(page.frames) < 2000, "the nodes never met"
            node.spin_once(node.poll())
        for problem in 80 * [""] + ["the newest"]:
            statuses.publish(msg.ControllerStatus(problem=problem))
        controller.flush(statuses, 60)
        page.frames.clear()
        while len(page.frames) < 10:
            node.spin_once(node.poll())
        node.destroy_node()
    domain.release()
    assert page.frames[-1] == ["controller: the newest"]
