import type { Sample } from './sample';

const STATUS = `class Status(Enum):
    IDLE = 0
    NONE = 1
    A = 2
    B = 3
    C = 4
    D = 5
    E = 6
`;
const LITERAL = 'Literal["idle", "none", "a", "b", "c", "d", "e"]';
const FETCH = 'a: bool, b: bool, c: "str | None"';
const JOB = 'a: Status, b: "bool | None", c: "str | None"';
const job = { fields: ['status', 'cached', 'error'], enumeration: 'Status.' };

const trip = (name: string, parameters: string, made: string, sum: string, back: string) => `
def trip${name}(${parameters}) -> str:
    value = ${made}
    try:
        state = to_${sum}(value)
    except ValueError:
        return "rejected"
    ${back}
    return "same" if back == value else "changed"
`;

export const python: Sample[] = [
  {
    name: 'Fetch',
    source: `"""Loads things."""

from dataclasses import dataclass


@dataclass
class Fetch:
    is_loading: bool
    is_error: bool
    data: str | None = None
`,
    trip: trip('Fetch', FETCH, 'Fetch(a, b, c)', 'fetch_state', 'back = from_fetch_state(state)'),
  },
  {
    name: 'Job',
    ...job,
    source: `import dataclasses
from enum import Enum
from typing import Generic, Optional, TypeVar

T = TypeVar("T")


${STATUS}

@dataclasses.dataclass(frozen=True)
class Job(Generic[T]):
    id: int
    status: Status
    cached: Optional[bool]
    error: Optional[T]
`,
    trip: trip(
      'Job',
      JOB,
      'Job[str](7, a, b, c)',
      'job_state',
      'back = with_job_state(Job[str](7, Status.E, False, "old"), state)',
    ),
  },
  {
    name: 'Loader',
    source: `class Loader:
    def __init__(self) -> None:
        self._is_loading = False
        self._is_error = False
        self._data: Later | None = None

    def __eq__(self, other: object) -> bool:
        return vars(self) == vars(other)


class Later(str):
    pass
`,
    trip: trip(
      'Loader',
      FETCH,
      'Loader()\n    value._is_loading, value._is_error, value._data = a, b, Later(c) if c else None',
      'loader_state',
      'back = Loader()\n    back._data = Later("old")\n    apply_loader_state(back, state)',
    ),
  },
  {
    name: 'Row',
    fields: job.fields,
    source: `from typing import Literal, NotRequired, TypedDict

Status = ${LITERAL}


class Row(TypedDict):
    status: Status
    cached: bool | None
    error: NotRequired[str]
`,
    trip: trip(
      'Row',
      JOB,
      'Row(status=a, cached=b)\n    if c:\n        value["error"] = c',
      'row_state',
      'back = Row(status="e", cached=False, error="old")\n    apply_row_state(back, state)',
    ),
  },
  {
    name: 'Old',
    beside: { 'pyproject.toml': '[project]\nrequires-python = ">=3.9"\n' },
    source: `from typing import NamedTuple, Optional


class Old(NamedTuple):
    is_loading: bool
    is_error: bool
    data: Optional[str]
    id: int = 0
`,
    trip: trip(
      'Old',
      FETCH,
      'Old(a, b, c, 7)',
      'old_state',
      'back = with_old_state(Old(True, True, "old", 7), state)',
    ),
  },
  {
    name: 'Task',
    ...job,
    needs: 'models',
    source: `from enum import Enum

import attrs


${STATUS}

@attrs.frozen
class Task:
    id: int
    status: Status
    cached: bool | None
    error: str | None = None
`,
    trip: trip(
      'Task',
      JOB,
      'Task(7, a, b, c)',
      'task_state',
      'back = with_task_state(Task(7, Status.E, False, "old"), state)',
    ),
  },
  {
    name: 'Reply',
    needs: 'models',
    source: `from pydantic import BaseModel


class Reply(BaseModel):
    is_loading: bool = False
    is_error: bool = False
    data: str | None = None
`,
    trip: trip(
      'Reply',
      FETCH,
      'Reply(is_loading=a, is_error=b, data=c)',
      'reply_state',
      'back = from_reply_state(state)',
    ),
  },
];
