import { beforeAll, describe, expect, test } from 'vitest';
import { loadParser } from '../../src/languages/grammars';
import type { Language } from '../../src/languages/language';
import { FILE_NAMES, openFiles } from './support';

beforeAll(loadParser);

const lenses = (language: Language, text: string) => {
  const { findings, warnings } = openFiles({ [FILE_NAMES[language]]: text }).scan();
  expect(warnings).toEqual([]);
  return findings.map(({ total, invalid }) => `${invalid} of ${total}`);
};

// prettier-ignore
const LOOSE: [Language, string, string][] = [
  ['python', 'a dataclass', '@dataclass\nclass Fetch:\n    is_loading: bool\n    is_error: bool\n    data: str | None = None\n'],
  ['python', 'a dataclass with defaults', '@dataclass\nclass Fetch:\n    is_loading: bool = False\n    is_error: bool = False\n    data: Optional[str] = None\n'],
  ['python', 'attrs', '@attrs.define\nclass Fetch:\n    is_loading: bool\n    is_error: bool\n    data: Union[str, None] = attrs.field(default=None)\n'],
  ['python', 'Pydantic', 'class Fetch(BaseModel):\n    is_loading: bool\n    is_error: bool = Field(False)\n    data: "User | None" = None\n'],
  ['python', 'a TypedDict', 'class Fetch(TypedDict):\n    is_loading: bool\n    is_error: bool\n    data: NotRequired[str]\n'],
  ['python', '__init__ with values', 'class Fetch:\n    def __init__(self):\n        self.is_loading = False\n        self.is_error = False\n        self.data = None\n'],
  ['python', '__init__ with parameters', 'class Fetch:\n    def __init__(self, is_loading: bool, is_error: bool, data: str | None = None):\n        self.is_loading = is_loading\n        self.is_error = is_error\n        self.data = data\n'],
  ['rust', 'a struct', 'pub struct Fetch { is_loading: bool, is_error: bool, data: Option<String> }'],
  ['rust', 'a generic struct', '#[derive(Default)]\nstruct Fetch<T> { is_loading: bool, is_error: bool, data: Option<T> }'],
  ['kotlin', 'a data class', 'data class Fetch(val isLoading: Boolean, val isError: Boolean, val data: String?)\n'],
  ['kotlin', 'a data class with defaults', 'data class FetchUiState(val isLoading: Boolean = false, val isError: Boolean = false, val data: User? = null)\n'],
  ['kotlin', 'flows', 'class FetchViewModel : ViewModel() {\n  private val _isLoading = MutableStateFlow(false)\n  val isLoading = _isLoading.asStateFlow()\n  private val _isError = MutableStateFlow(false)\n  private val _data = MutableStateFlow<String?>(null)\n}\n'],
  ['kotlin', 'Compose state', 'class FetchViewModel : ViewModel() {\n  var isLoading by mutableStateOf(false)\n    private set\n  var isError by mutableStateOf(false)\n  var data: String? by mutableStateOf(null)\n}\n'],
  ['swift', 'a struct', 'struct Fetch {\n  let isLoading: Bool\n  let isError: Bool\n  let data: String?\n}\n'],
  ['swift', '@Published', 'final class Fetch: ObservableObject {\n  @Published var isLoading = false\n  @Published var isError = false\n  @Published var data: String?\n}\n'],
  ['swift', '@State', 'struct Fetch: View {\n  @State private var isLoading = false\n  @State private var isError = false\n  @State private var data: String?\n  var body: some View { Text("") }\n}\n'],
  ['java', 'a record', 'record Fetch(boolean isLoading, boolean isError, Optional<String> data) {}'],
  ['java', 'a class', 'class Fetch { private boolean isLoading; private boolean isError; private @Nullable String data; }'],
  ['java', 'a bean', 'class Fetch { private boolean loading; private boolean error; @Nullable private String data;\n public void setLoading(boolean loading) { this.loading = loading; } public void setError(boolean error) { this.error = error; } public void setData(@Nullable String data) { this.data = data; } }'],
  ['java', 'a class with a constructor', 'class Fetch { final boolean isLoading; final boolean isError; final @Nullable String data;\n Fetch(boolean isLoading, boolean isError, @Nullable String data) { this.isLoading = isLoading; this.isError = isError; this.data = data; } }'],
  ['go', 'a struct', 'package app\n\ntype Fetch struct {\n\tIsLoading bool\n\tIsError bool\n\tData *string\n}\n'],
  ['go', 'a struct in a group', 'package app\n\ntype (\n\tfetch struct {\n\t\tisLoading, isError bool\n\t\tdata *User\n\t}\n)\n'],
];

// prettier-ignore
const SETTINGS: [Language, string][] = [
  ['python', '@dataclass\nclass Settings:\n    dark_mode: bool = False\n    show_errors: bool = True\n    verbose: bool = False\n    font: str | None = None\n\nA = Settings(dark_mode=True)\nB = Settings(verbose=True, font="mono")\n'],
  ['rust', 'struct Settings { dark_mode: bool, show_errors: bool, font: Option<String> }\nfn a() -> Settings { Settings { dark_mode: true, show_errors: false, font: None } }\nfn b() -> Settings { Settings { dark_mode: false, show_errors: true, font: Some(mono()) } }'],
  ['kotlin', 'data class Settings(val darkMode: Boolean = false, val showErrors: Boolean = true, val font: String? = null)\nfun dark(s: Settings) = s.copy(darkMode = true)\nfun mono(s: Settings) = s.copy(font = "mono")\n'],
  ['swift', 'struct Settings {\n  var darkMode = false\n  var showErrors = true\n  var font: String?\n}\nlet a = Settings(darkMode: true)\nlet b = Settings(showErrors: false, font: "mono")\n'],
  ['java', 'record Settings(boolean darkMode, boolean showErrors, Optional<String> font) { static final Settings A = new Settings(true, false, Optional.empty()); static final Settings B = new Settings(false, true, Optional.of("mono")); }'],
  ['go', 'package app\n\ntype Settings struct {\n\tDarkMode bool\n\tShowErrors bool\n\tFont *string\n}\n\nvar a = Settings{DarkMode: true}\nvar b = Settings{ShowErrors: true, Font: &mono}\n'],
];

describe('two flags and optional data make 8 combinations, 4 of them invalid', () => {
  test.each(LOOSE)('%s: %s', (language, _, text) => expect(lenses(language, text)).toEqual(['4 of 8']));
});

test.each(SETTINGS)('a settings type in %s gets no lens', (language, text) => {
  expect(lenses(language, text)).toEqual([]);
  expect(
    openFiles({ [FILE_NAMES[language]]: text }).analyze('Settings').analysis.axes.length,
  ).toBeGreaterThan(2);
});
