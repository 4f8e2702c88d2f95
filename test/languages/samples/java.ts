import type { Sample } from './sample';

const STATUS = 'enum Status { IDLE, NONE, A, B, C, D, E }';
const FETCH = 'boolean a, boolean b, String c';
const job = { fields: ['status', 'cached', 'error'] };

const trip = (name: string, parameters: string, made: string, sum: string, back: string) => `
class Trip${name} {
    static String trip${name}(${parameters}) {
        var value = ${made};
        try {
            var state = value.to${sum}();
            ${back};
            return back.toString().equals(value.toString()) ? "same" : "changed";
        } catch (IllegalStateException rejection) {
            return "rejected";
        }
    }
}
`;

export const java: Sample[] = [
  {
    name: 'Fetch',
    source:
      'import java.util.Optional;\n\npublic record Fetch<T>(boolean isLoading, boolean isError, Optional<T> data) {}\n',
    trip: trip(
      'Fetch',
      FETCH,
      'new Fetch<>(a, b, Optional.ofNullable(c))',
      'FetchState',
      'var back = Fetch.fromFetchState(state)',
    ),
  },
  {
    name: 'Count',
    source:
      'import java.util.OptionalInt;\n\nrecord Count(boolean isLoading, boolean isError, OptionalInt data) {}\n',
    trip: trip(
      'Count',
      FETCH,
      'new Count(a, b, c == null ? OptionalInt.empty() : OptionalInt.of(1))',
      'CountState',
      'var back = Count.fromCountState(state)',
    ),
  },
  {
    name: 'Wild',
    source:
      'import java.util.Optional;\n\nrecord Wild(boolean isLoading, boolean isError, Optional<? extends CharSequence> data) {}\n',
    trip: trip(
      'Wild',
      FETCH,
      'new Wild(a, b, Optional.ofNullable(c))',
      'WildState',
      'var back = Wild.fromWildState(state)',
    ),
  },
  {
    name: 'Job',
    ...job,
    enumeration: 'Job.Status.',
    source: `@interface Nullable {}

record Job(int id, Status status, @Nullable Boolean cached, @Nullable Error error) {
  ${STATUS}

  record Error(String text) {}
}
`,
    trip: trip(
      'Job',
      'Job.Status a, Boolean b, String c',
      'new Job(7, a, b, c == null ? null : new Job.Error(c))',
      'JobState',
      'var back = new Job(7, Job.Status.E, false, new Job.Error("old")).withJobState(state)',
    ),
  },
  {
    name: 'Screen',
    source: `class Screen {
    boolean mLoading;
    boolean mError;
    String mData = null;

    @Override
    public String toString() {
        return mLoading + " " + mError + " " + mData;
    }
}
`,
    trip: trip(
      'Screen',
      FETCH,
      'new Screen();\n        value.mLoading = a;\n        value.mError = b;\n        value.mData = c',
      'ScreenState',
      'var back = new Screen();\n            back.mData = "old";\n            back.applyScreenState(state)',
    ),
  },
  {
    name: 'Upload',
    ...job,
    enumeration: 'Upload.Status.',
    source: `import java.util.Optional;

public final class Upload {
    public ${STATUS}

    private final int id;
    private final Status status;
    private final Optional<Boolean> cached;
    private final Optional<String> error;

    Upload(Status status, Optional<Boolean> cached, Optional<String> cause, int id) {
        this.id = id;
        this.status = status;
        this.cached = cached;
        error = cause;
    }

    @Override
    public String toString() {
        return id + " " + status + " " + cached + " " + error;
    }
}
`,
    trip: trip(
      'Upload',
      'Upload.Status a, Boolean b, String c',
      'new Upload(a, Optional.ofNullable(b), Optional.ofNullable(c), 7)',
      'UploadState',
      'var back = new Upload(Upload.Status.E, Optional.of(false), Optional.of("old"), 7).withUploadState(state)',
    ),
  },
];
