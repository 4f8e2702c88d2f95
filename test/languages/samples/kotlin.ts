import type { Sample } from './sample';

const STATUS = 'enum class Status { IDLE, NONE, A, B, C, D, E }';
const FETCH = 'a: Boolean, b: Boolean, c: String?';
const job = { fields: ['status', 'cached', 'error'] };
const jobOf = (enumeration: string) => `a: ${enumeration}, b: Boolean?, c: String?`;

const trip = (name: string, parameters: string, made: string, sum: string, back: string) => `
internal fun trip${name}(${parameters}): String {
    val value = ${made}
    val state = value.to${sum}OrNull() ?: return "rejected"
    val back = ${back}
    return if (back.toString() == value.toString()) "same" else "changed"
}
`;

export const kotlin: Sample[] = [
  {
    name: 'Fetch',
    source: `data class Fetch<T>(
    val isLoading: Boolean = false,
    val isError: Boolean = false,
    val data: T? = null,
)
`,
    trip: trip('Fetch', FETCH, 'Fetch(a, b, c)', 'FetchState', 'state.toFetch()'),
  },
  {
    name: 'Job',
    ...job,
    enumeration: 'Jobs.Job.Status.',
    source: `internal object Jobs {
    data class Job(val id: Int, val status: Status, val cached: Boolean?, val error: String?) {
        ${STATUS}
    }
}
`,
    trip: trip(
      'Job',
      jobOf('Jobs.Job.Status'),
      'Jobs.Job(7, a, b, c)',
      'JobState',
      'Jobs.Job(7, Jobs.Job.Status.E, false, "old").withJobState(state)',
    ),
  },
  {
    name: 'LoginViewModel',
    source: `import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.asStateFlow

class LoginViewModel {
    private val _isLoading = MutableStateFlow(false)
    val isLoading = _isLoading.asStateFlow()
    private val _isError = MutableStateFlow(false)
    val data = MutableStateFlow<String?>(null)

    override fun toString() = javaClass.declaredFields.map { (it.get(this) as? MutableStateFlow<*>)?.value }.toString()
}
`,
    trip: `${trip('LoginViewModel', FETCH, 'filled(a, b, c)', 'LoginState', 'filled(true, true, "old").apply { applyLoginState(state) }')}
@Suppress("UNCHECKED_CAST")
private fun filled(vararg values: Any?) = LoginViewModel().also { model ->
    listOf("_isLoading", "_isError", "data").forEachIndexed { at, name ->
        val field = LoginViewModel::class.java.getDeclaredField(name).apply { isAccessible = true }
        (field.get(model) as MutableStateFlow<Any?>).value = values[at]
    }
}
`,
  },
  {
    name: 'SearchViewModel',
    source: `class SearchViewModel {
    var isLoading by mutableStateOf(false); internal set
    var isError by mutableStateOf(false)
    var data by mutableStateOf<String?>(null)

    override fun toString() = "$isLoading $isError $data"
}

fun <T> mutableStateOf(value: T) = kotlin.properties.Delegates.observable(value) { _, _, _ -> }
`,
    trip: trip(
      'SearchViewModel',
      FETCH,
      'SearchViewModel().apply { isLoading = a; isError = b; data = c }',
      'SearchState',
      'SearchViewModel().apply { data = "old"; applySearchState(state) }',
    ),
  },
  {
    name: 'Player',
    source: 'private data class Player(var isPlaying: Boolean, var isPaused: Boolean, val title: String)\n',
    trip: trip(
      'Player',
      'a: Boolean, b: Boolean',
      'Player(a, b, "x")',
      'PlayerState',
      'Player(true, true, "x").apply { applyPlayerState(state) }',
    ),
  },
  {
    name: 'Batch',
    ...job,
    enumeration: 'Status.',
    source: `${STATUS}

open class Batch<T>(private val id: Int, open val status: Status, val cached: Boolean?, val error: MutableList<T>?) where T : CharSequence {
    override fun toString() = "$id $status $cached $error"
}
`,
    trip: trip(
      'Batch',
      jobOf('Status'),
      'Batch(7, a, b, c?.let { mutableListOf(it) })',
      'BatchState',
      'Batch(7, Status.E, false, mutableListOf("old")).withBatchState(state)',
    ),
  },
];
