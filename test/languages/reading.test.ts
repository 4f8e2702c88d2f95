// What constructions, writes, guards and comments show, in each language's own idioms.
import { beforeAll, expect, test } from 'vitest';
import { loadParser } from '../../src/languages/grammars';
import { parseUnit } from '../../src/languages/parse';
import { openFiles, rowsOf } from './support';

beforeAll(loadParser);

// prettier-ignore
const CASES: [title: string, files: Record<string, string>, rows: string[]][] = [
  ['Python: returns in another module', {
    'model.py': '@dataclass\nclass T:\n    ok: bool\n    user: User | None = None\n    error: str | None = None\n',
    'api.py': 'from model import T\n\ndef log_in(name):\n    if not name:\n        return T(False, error="empty")\n    return T(ok=True, user=User(name))\n',
  }, ['false absent present', 'true present absent']],
  ['Python: one expression ties two fields', {
    'a.py': '@dataclass\nclass T:\n    ok: bool\n    error: str | None\n\ndef check(code):\n    ok = code == 0\n    return T(ok=ok, error=None if ok else "bad")\n',
  }, ['false present', 'true absent']],
  ['Python: a retry that keeps the old error is a leak', {
    'a.py': 'class T:\n    def __init__(self):\n        self.is_loading = False\n        self.error = None\n\n    async def load(self):\n        self.is_loading = True\n        try:\n            await fetch()\n        except OSError as problem:\n            self.error = problem\n        finally:\n            self.is_loading = False\n',
  }, ['false absent', 'false present', 'true absent', 'leak true present']],
  ['Python: a Literal and an assertion', {
    'a.py': 'class T(BaseModel):\n    kind: Literal["file", "link"]\n    target: str | None = None\n\ndef resolve(entry: T):\n    if entry.kind == "link":\n        return entry.target.strip()\n',
  }, ['file absent', 'link present']],
  ['Rust: literals, with a default for the rest', {
    'a.rs': '#[derive(Default)]\nstruct T { success: bool, output: Option<String>, error: Option<String> }\nimpl T {\n fn ok(text: String) -> Self { Self { success: true, output: Some(text), ..Default::default() } }\n fn failed(why: String) -> Self { T { success: false, output: None, error: Some(why) } }\n}',
  }, ['false absent present', 'true present absent']],
  ['Rust: an enum, take and unwrap', {
    'a.rs': 'enum Status { Idle, Running }\nstruct T { status: Status, child: Option<Child> }\nimpl T {\n pub fn new() -> Self { Self { status: Status::Idle, child: None } }\n pub fn start(&mut self) { self.child = Some(spawn()); self.status = Status::Running; }\n pub fn stop(&mut self) { if let Status::Running = self.status { self.child.take(); self.status = Status::Idle; } }\n pub fn id(&self) -> u32 { match self.status { Status::Running => self.child.as_ref().unwrap().id(), Status::Idle => 0 } }\n}',
  }, ['Idle absent', 'Running present']],
  ['Rust: the parts of one Result', {
    'a.rs': 'struct T { success: bool, value: Option<u32>, error: Option<String> }\nfn of(result: Result<u32, E>) -> T {\n T { success: result.is_ok(), error: result.as_ref().err().map(|e| e.to_string()), value: result.ok() }\n}',
  }, ['false absent present', 'true present absent']],
  ['Python: fields with two underscores', {
    'a.py': 'class T:\n    def __init__(self):\n        self.__is_loading = False\n        self.__is_error = False\n',
  }, ['false false', 'false true', 'true false']],
  ["Python: another TypedDict's list of types is no value", {
    'a.py': 'class T(TypedDict):\n    is_loading: bool\n    is_error: bool\n\nU = TypedDict("U", {"is_loading": bool, "is_error": bool})\n',
  }, ['false false', 'false true', 'true false']],
  ['Java: OptionalInt', {
    'T.java': 'record T(boolean finished, OptionalInt exitCode) {\n static T running() { return new T(false, OptionalInt.empty()); }\n static T exited(int code) { return new T(true, OptionalInt.of(code)); }\n int code() { return finished ? exitCode.getAsInt() : -1; }\n}',
  }, ['false absent', 'true present']],
  ['Kotlin: copies in a flow', {
    'A.kt': 'data class T(val isLoading: Boolean = false, val error: String? = null)\n\nclass Model {\n  private val _state = MutableStateFlow(T())\n  fun load() {\n    _state.update { it.copy(isLoading = true) }\n    viewModelScope.launch {\n      try {\n        repository.fetch()\n        _state.update { it.copy(isLoading = false) }\n      } catch (e: Exception) {\n        _state.update { it.copy(isLoading = false, error = "failed") }\n      }\n    }\n  }\n}\n',
  }, ['false absent', 'false present', 'true absent', 'leak true present']],
  ['Kotlin: a flow for each field', {
    'A.kt': 'class T : ViewModel() {\n  private val _isLoading = MutableStateFlow(false)\n  private val _error = MutableStateFlow<String?>(null)\n  fun load() = viewModelScope.launch {\n    _error.value = null\n    _isLoading.value = true\n    repository.fetch().onFailure { _error.value = "failed" }\n    _isLoading.value = false\n  }\n}\n',
  }, ['false absent', 'false present', 'true absent']],
  ['Swift: published properties and defer', {
    'A.swift': 'final class T: ObservableObject {\n  @Published var isLoading = false\n  @Published var error: Error?\n  func load() async {\n    isLoading = true\n    defer { isLoading = false }\n    do { try await api.fetch() } catch { self.error = error }\n  }\n}\n',
  }, ['false absent', 'false present', 'true absent', 'leak true present']],
  ['Swift: a kind with its payloads', {
    'A.swift': 'struct T {\n  enum Kind { case post, gap }\n  var kind: Kind\n  var post: Post?\n  var gap: Gap?\n  static func of(post: Post) -> T { T(kind: .post, post: post) }\n  static func of(gap: Gap) -> T { .init(kind: .gap, post: nil, gap: gap) }\n}\n',
  }, ['gap absent present', 'post present absent']],
  ['Java: factories through a private constructor', {
    'T.java': 'public class T {\n private final boolean success; private final User user; private final String error;\n private T(boolean success, User user, String error) { this.success = success; this.user = user; this.error = error; }\n public static T ok(User user) { return new T(true, user, null); }\n public static T failed(String error) { return new T(false, null, error); }\n}',
  }, ['false absent present', 'true present absent']],
  ['Java: a comment', {
    'T.java': 'record T(\n boolean redirected,\n /** Only set when redirected is true. */\n Optional<String> location) {}',
  }, ['false absent', 'true present']],
  ['Go: a value or an error, sent on a channel', {
    'a.go': 'package a\n\ntype T struct {\n\tuser *User\n\terr error\n}\n\nfunc run(out chan T) {\n\tuser, err := find()\n\tif err != nil {\n\t\tout <- T{nil, fmt.Errorf("find: %w", err)}\n\t\treturn\n\t}\n\tout <- T{user: &User{user}}\n}\n',
  }, ['absent present', 'present absent']],
  ['Go: flags set on a local value', {
    'a.go': 'package a\n\ntype T struct {\n\tApproved bool\n\tRejected bool\n}\n\nfunc status(decision string) T {\n\tvar status T\n\tswitch decision {\n\tcase "yes":\n\t\tstatus.Approved = true\n\tcase "no":\n\t\tstatus.Rejected = true\n\t}\n\treturn status\n}\n',
  }, ['false false', 'false true', 'true false']],
];

test.each(CASES)('%s', (_, files, rows) => {
  const project = openFiles(files);
  expect(rowsOf(project.analyze('T').analysis)).toEqual(rows);
  expect(project.scan().findings.map(({ name }) => name)).toEqual(['T']);
});

const FETCH = '@dataclass\nclass T:\n    is_loading: bool\n    is_error: bool\n';

// prettier-ignore
const SILENT: [string, Record<string, string>][] = [
  ['every row is built', { 'a.py': `${FETCH}\nALL = [T(True, True), T(True, False), T(False, True), T(False, False)]\n` }],
  ['a silencing comment', { 'a.py': `# state-matrix-ignore\n${FETCH}` }],
  ['a test', { 'tests/a.py': FETCH, 'test_b.py': FETCH }],
  ['a generated file', { 'a.py': `# Generated by protoc. DO NOT EDIT!\n${FETCH}` }],
  ['a dependency', { '.venv/lib/site-packages/a.py': FETCH }],
  ['a file that git ignores', { 'out/a.py': FETCH, '.gitignore': 'out/' }],
  ["Rust's test module", { 'a.rs': '#[cfg(test)]\nmod tests { struct T { is_loading: bool, is_error: bool } }' }],
  ["a view's own inputs", { 'A.swift': 'struct T: View {\n  let isLoading: Bool\n  @Binding var isError: Bool\n}\n' }],
  ['listeners that are attached together', { 'A.kt': 'class T {\n  var onStart: (() -> Unit)? = null\n  var endListener: Ender? = null\n}\nfun a(t: T) { t.onStart = {}; t.endListener = Ender() }\nfun b(t: T) { t.onStart = {}; t.endListener = Ender() }\n' }],
  ['a Go collaborator that only one branch needs', { 'a.go': 'package a\n\ntype T struct {\n\tGit *Client\n\tPrune bool\n}\n\nfunc New(git *Client, prune bool) *T { return &T{git, prune} }\n\nfunc (t *T) Run() {\n\tif t.Prune {\n\t\tt.Git.Prune()\n\t}\n}\n' }],
  ['a guard against coming in twice', { 'a.go': 'package a\n\ntype T struct {\n\tcached bool\n\tinside bool\n}\n\nfunc (t *T) Get() {\n\tif !t.cached {\n\t\tif t.inside {\n\t\t\tpanic("again")\n\t\t}\n\t\tt.inside = true\n\t}\n}\n\nfunc (t *T) Fill() { t.cached = true }\n' }],
  ['what a Swift pattern takes apart', { 'A.swift': 'struct T {\n  let name: String?\n  let avatar: URL?\n}\nfunc make(_ profile: Profile) -> T {\n  switch profile {\n  case let .ready(name, avatar): return T(name: name, avatar: avatar)\n  default: return T(name: nil, avatar: nil)\n  }\n}\n' }],
  ['a throw where any one flag is on', { 'a.rs': 'struct T { mail: bool, chat: bool }\nfn stop(t: &T) -> Result<(), E> { if t.mail || t.chat { return Err(E); } Ok(()) }' }],
  ['a throw that passes a failure on', { 'A.kt': 'data class T(val warning: String?, val errors: List<String>?)\nfun check(t: T) {\n  if (t.warning != null) return\n  if (t.errors != null) throw Failure()\n}\n' }],
];

test.each(SILENT)('no lens: %s', (_, files) => {
  expect(openFiles(files).scan()).toMatchObject({ findings: [], warnings: [] });
});

test('a scan names the line where a type could not be parsed, and gives it no lens', () => {
  const files = { 'a.rs': 'struct T {\n is_loading: bool, is_error: bool,\n data: Option<%%> }' };
  expect(openFiles(files).scan()).toMatchObject({
    findings: [],
    warnings: [expect.stringContaining('a.rs:3 could not be parsed')],
  });
});

test.each([
  'companion object { val Initial = T() }',
  'companion object { const val BRACES = "{ }" } // { }',
  'sealed class Event { object Open : Event(); object Close : Event() }',
  'val watcher = object : Watcher { override fun changed() { log() } }',
  'var page = 0; private set',
  'val color\n    @Composable get() = theme().color',
  'context(log: Log)\n  fun show() {}',
  'fun name(pet: Pet) = when (pet) {\n    is Cat if pet.isOld -> 1\n    else -> 2\n  }',
])('Kotlin is read around `%s`', (member) => {
  const source = `class Screen {\n data class T(val isLoading: Boolean, val isError: Boolean) {\n  ${member}\n }\n}\n`;
  expect(parseUnit('kotlin', 'A.kt', source).errors).toEqual([]);
  expect(openFiles({ 'A.kt': source }).scan().warnings).toEqual([]);
  expect(openFiles({ 'A.kt': source }).analyze('T').analysis.place.line).toBe(2);
});
