import type { Draft } from '../../draft';
import { Verifier, type Problem } from '../../verify/verifier';

/** "Cannot find name", "Cannot find namespace", and those that go on to suggest a package of types. */
const NOT_FOUND = new Set([2304, 2503, 2552, 2580, 2591]);

/** A field's type moves into the union. Where it names something that is not installed, that error only moves too. */
export class MovedTypeVerifier extends Verifier {
  private readonly known = new Map<string, ReadonlySet<string>>();

  override nearProblems(draft: Draft): Problem[] | undefined {
    return super.nearProblems(draft)?.filter((problem) => !this.wasThere(problem, draft));
  }

  private wasThere({ node, code, message }: Problem, draft: Draft): boolean {
    if (!NOT_FOUND.has(code)) return false;
    const { fileName } = node.getSourceFile();
    const before =
      this.known.get(fileName) ?? new Set(draft.codebase.errors([fileName]).map((error) => error.message));
    this.known.set(fileName, before);
    return before.has(message);
  }
}
