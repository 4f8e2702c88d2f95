import type { Sample } from './sample';

const STATUS = 'enum Status { case idle, none, a, b, c, d, e }';
const FETCH = '_ a: Bool, _ b: Bool, _ c: String?';
const job = { fields: ['status', 'cached', 'error'] };
const jobOf = (enumeration: string) => `_ a: ${enumeration}, _ b: Bool?, _ c: String?`;

const trip = (name: string, parameters: string, made: string, sum: string, back: string) => `
func trip${name}(${parameters}) -> String {
    let value = ${made}
    guard let state = value.${sum} else { return "rejected" }
    ${back}
    return described(back) == described(value) ? "same" : "changed"
}
`;

export const swift: Sample[] = [
  {
    name: 'Fetch',
    source: `public struct Fetch<Value: Equatable>: Equatable {
    public let isLoading: Bool
    public let isError: Bool
    public let data: Value?
}
`,
    trip: trip(
      'Fetch',
      FETCH,
      'Fetch(isLoading: a, isError: b, data: c)',
      'fetchState',
      'let back = Fetch(state)',
    ),
  },
  {
    name: 'Job',
    ...job,
    enumeration: 'Jobs.Status.',
    source: `enum Jobs {
    ${STATUS}

    struct Job {
        let id: Int
        let version = 1
        let status: Status
        let cached: Bool?
        var error: String?
    }
}
`,
    trip: trip(
      'Job',
      jobOf('Jobs.Status'),
      'Jobs.Job(id: 7, status: a, cached: b, error: c)',
      'jobState',
      'let back = Jobs.Job(Jobs.Job(id: 7, status: .e, cached: false, error: "old"), state: state)',
    ),
  },
  {
    name: 'LoginViewModel',
    source: `@propertyWrapper struct Published<Value> { var wrappedValue: Value }

final class LoginViewModel {
    @Published fileprivate(set) var isLoading = false
    @Published fileprivate var isError = false
    @Published var data: String? = nil
}
`,
    trip: trip(
      'LoginViewModel',
      FETCH,
      'LoginViewModel()\n    (value.isLoading, value.isError, value.data) = (a, b, c)',
      'loginState',
      'let back = LoginViewModel()\n    back.data = "old"\n    back.apply(state)',
    ),
  },
  {
    name: 'Profile',
    source: `protocol View {}

@propertyWrapper final class State<Value>: CustomStringConvertible {
    var wrappedValue: Value
    var description: String { String(reflecting: wrappedValue) }
    init(wrappedValue: Value) { self.wrappedValue = wrappedValue }
}

struct Profile: View {
    let id: Int
    @State var isLoading = false
    @State var isError = false
    @State var data: String? = nil
}
`,
    trip: trip(
      'Profile',
      FETCH,
      'Profile(id: 7, isLoading: a, isError: b, data: c)',
      'profileState',
      'let back = Profile(id: 7, data: "old")\n    back.apply(state)',
    ),
  },
  {
    name: 'Form',
    source: `private struct Form {
  var title = ""
  var isLoading = false
  var isError = false
  var data: String?
}
`,
    trip: trip(
      'Form',
      FETCH,
      'Form(isLoading: a, isError: b, data: c)',
      'formState',
      'var back = Form(data: "old")\n    back.apply(state)',
    ),
  },
  {
    name: 'Upload',
    ...job,
    enumeration: 'Status.',
    source: `${STATUS}

class Upload {
    let id: Int
    let status: Status
    let cached: Bool?
    let error: String?

    init(_ id: Int, in status: Status, cached: Bool?, error: String?) {
        self.id = id
        self.status = status
        self.cached = cached
        self.error = error
    }
}
`,
    trip: trip(
      'Upload',
      jobOf('Status'),
      'Upload(7, in: a, cached: b, error: c)',
      'uploadState',
      'let back = Upload(7, in: .e, cached: false, error: "old").with(state)',
    ),
  },
];
