import type { Sample } from './sample';

const status = (derives: string) =>
  `#[derive(${derives})]\npub enum Status { Idle, None, A, B, C, D, E }\n\n`;
const FETCH = 'a: bool, b: bool, c: Option<&str>';
const JOB = 'a: Status, b: Option<bool>, c: Option<&str>';
const job = { fields: ['status', 'cached', 'error'], enumeration: 'Status::' };

const trip = (name: string, parameters: string, made: string, there: string, back: string) => `
pub fn trip${name}(${parameters}) -> &'static str {
    let mut value = ${made};
    let before = format!("{:?}", value);
    let state = match ${there} { Some(state) => state, None => return "rejected" };
    ${back};
    if format!("{:?}", back) == before { "same" } else { "changed" }
}
`;

export const rust: Sample[] = [
  {
    name: 'Fetch',
    source: `#[derive(Debug, Clone, Default, PartialEq)]
pub struct Fetch {
    pub is_loading: bool,
    pub is_error: bool,
    pub data: Option<String>,
}
`,
    trip: trip(
      'Fetch',
      FETCH,
      'Fetch { is_loading: a, is_error: b, data: c.map(String::from) }',
      'FetchState::try_from(value).ok()',
      'let back = Fetch::from(state)',
    ),
  },
  {
    name: 'Linted',
    source: `//! A module with strict lints.
#![deny(missing_docs, dead_code)]

/// A request.
#[derive(Debug, Clone)]
pub struct Linted {
    /// Its number.
    pub id: u8,
    /// Busy.
    pub is_loading: bool,
    /// Broken.
    pub is_error: bool,
    /// The answer.
    pub data: Option<String>,
}
`,
    trip: `\n/// Tries the conversions.${trip(
      'Linted',
      FETCH,
      'Linted { id: 1, is_loading: a, is_error: b, data: c.map(String::from) }',
      'value.linted_state()',
      'let mut back = Linted { id: value.id, is_loading: true, is_error: true, data: None }; back.set_linted_state(state)',
    )}`,
  },
  {
    name: 'Job',
    ...job,
    source: `${status('Debug, Clone')}#[derive(Debug, Clone)]
pub(crate) struct Job<'a, Id, E = String> where E: std::fmt::Debug, Id: Copy {
    id: &'a Id,
    status: Status,
    cached: Option<bool>,
    error: Option<E>,
}
`,
    trip: trip(
      'Job',
      JOB,
      'Job { id: &7, status: a, cached: b, error: c }',
      'value.job_state()',
      'let mut back = Job { id: &7, status: Status::E, cached: Some(false), error: Some("old") };\n    back.set_job_state(state)',
    ),
  },
  {
    name: 'Worker',
    ...job,
    source: `${status('Debug')}#[derive(Debug)]
struct Handle(String);

type Result<T> = std::result::Result<T, ()>;

#[derive(Debug)]
struct Worker {
    status: Status,
    cached: Option<bool>,
    error: Option<Handle>,
}

impl Drop for Worker {
    fn drop(&mut self) {}
}
`,
    trip: trip(
      'Worker',
      JOB,
      'Worker { status: a, cached: b, error: c.map(|text| Handle(text.into())) }',
      'value.take_worker_state()',
      'let mut back = value;\n    back.set_worker_state(state)',
    ),
  },
  {
    name: 'Run',
    ...job,
    source: `use std::fmt::Result;

${status('Debug, Clone, Copy')}#[derive(Debug)]
pub struct Run<'a> {
    pub status: Status,
    pub cached: Option<bool>,
    pub error: Option<&'a str>,
}
`,
    trip: trip(
      'Run',
      JOB,
      'Run { status: a, cached: b, error: c }',
      'RunState::try_from(value).ok()',
      'let back = Run::from(state)',
    ),
  },
  {
    name: 'Reply',
    needs: 'serde',
    source: `use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Reply {
    pub is_loading: bool,
    pub is_error: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub data: Option<String>,
}
`,
    trip: trip(
      'Reply',
      FETCH,
      'Reply { is_loading: a, is_error: b, data: c.map(String::from) }',
      'ReplyState::try_from(value).ok()',
      `let json = serde_json::to_string(&state).unwrap();
    assert!(json.starts_with(r#"{"state":""#));
    let back = Reply::from(serde_json::from_str::<ReplyState>(&json).unwrap())`,
    ),
  },
];
