import asyncio
from typing import Any

from slotbook.server_runs import PATIENCE, TYPE, Janitor


class Sessions:
    def __init__(self, **connections: int) -> None:
        self.connections = connections

    async def list_sessions(self) -> list[dict[str, Any]]:
        return [
            {
                "id": name,
                "type": "notebook" if name == "notebook" else TYPE,
                "path": f"sales/{TYPE}-{name}-1",
                "kernel": {"connections": count},
            }
            for name, count in self.connections.items()
        ]

    async def delete_session(self, name: str) -> None:
        del self.connections[name]


def test_only_a_run_that_stays_without_its_page_is_ended() -> None:
    sessions = Sessions(notebook=0, watched=1, crashed=0, reconnected=0)
    janitor = Janitor(sessions)
    asyncio.run(janitor.look(PATIENCE))
    sessions.connections["reconnected"] = 1
    asyncio.run(janitor.look(1.5 * PATIENCE))
    assert "crashed" in sessions.connections
    sessions.connections["reconnected"] = 0
    asyncio.run(janitor.look(2 * PATIENCE))
    assert list(sessions.connections) == ["notebook", "watched", "reconnected"]
