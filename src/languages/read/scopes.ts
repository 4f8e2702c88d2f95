import type { Language } from '../language';
import {
  calledName,
  childrenOf,
  receiverOf,
  type Code,
  type CodeOf,
  type Parameter,
  type Routine,
} from '../syntax';

export interface Local {
  readonly name: string;
  /** Tells it from others of its name. */
  readonly start: number;
  /** `held` is a name that a pattern, a loop or a `catch` binds. `given` is a lambda's parameter without a type. */
  readonly role: 'receiver' | 'parameter' | 'variable' | 'held' | 'given';
  readonly type?: string;
  readonly value?: Code;
  /** What it is a part of, which tells its type. */
  readonly from?: Code;
  isReassigned?: boolean;
}

export interface Scopes {
  /** By each name that refers to it, and by what declares it. */
  readonly locals: ReadonlyMap<Code, Local>;
  readonly parameters: readonly Local[];
  /** For a bare name inside Kotlin's `apply`, `run` or `with`: the value whose member it may be. */
  readonly implicit: ReadonlyMap<Code, Code>;
}

const GIVES_ITSELF = /^(let|also|takeIf|update|updateAndGet|getAndUpdate)$/;
const GIVES_A_PART =
  /^(map|flatMap|compactMap|filter|forEach|for_each|onEach|collect|collectLatest|observe|sink|ifPresent|any|all|find|first|retain)$/;

const GIVES_SOMETHING = /^(let|also|onSuccess|onFailure|catch|fold|getOrElse|ifPresent|exceptionally)$/;

const known = new WeakMap<Routine, Scopes>();

/** What each name in a routine refers to. */
export function scopesOf(routine: Routine, language: Language): Scopes {
  const scopes = known.get(routine) ?? resolve(routine, language);
  known.set(routine, scopes);
  return scopes;
}

function resolve(routine: Routine, language: Language): Scopes {
  const locals = new Map<Code, Local>();
  const implicit = new Map<Code, Code>();
  const parameters = routine.parameters.map(({ name, type }): Local => ({
    name,
    type,
    start: routine.start,
    role: 'parameter',
  }));
  const outermost = new Map(parameters.map((local) => [local.name, local]));
  if (routine.receiver) {
    outermost.set(routine.receiver, {
      name: routine.receiver,
      start: routine.start,
      role: 'receiver',
      type: routine.owner,
    });
  }
  const chain = [outermost];
  const lookUp = (name: string): Local | undefined => chain.findLast((scope) => scope.has(name))?.get(name);
  const declare = (code: Code, local: Local): void => {
    chain.at(-1)?.set(local.name, local);
    locals.set(code, local);
  };
  const inScope = (work: () => void, isFunction = false): void => {
    // Python's names belong to the whole function.
    if (language === 'python' && !isFunction) return work();
    chain.push(new Map());
    work();
    chain.pop();
  };

  function visit(code: Code, receiver?: Code): void {
    const children = (): void => childrenOf(code).forEach((child) => visit(child, receiver));
    switch (code.kind) {
      case 'name': {
        const local = lookUp(code.name === 'this@' ? 'this' : code.name);
        if (receiver && (!local || code.name === 'this')) implicit.set(code, receiver);
        if (local) locals.set(code, local);
        return;
      }
      case 'let':
      case 'bind': {
        children();
        const { type, from } = code.kind === 'let' ? code : { type: undefined, from: undefined };
        const role = code.kind === 'let' && (code.value ?? type) ? 'variable' : 'held';
        return declare(code, { name: code.name, start: code.start, role, type, from, value: code.value });
      }
      case 'assign': {
        visit(code.value, receiver);
        const name = code.target.kind === 'name' ? code.target.name : undefined;
        const local = name === undefined ? undefined : lookUp(name);
        if (local) local.isReassigned = true;
        else if (name && language === 'python')
          declare(code, { name, start: code.start, role: 'variable', value: code.value });
        return visit(code.target, receiver);
      }
      case 'if':
        if (code.isGuard) return [code.yes, code.test].forEach((child) => visit(child, receiver));
        inScope(() => [code.test, code.yes].forEach((child) => visit(child, receiver)));
        return code.no && visit(code.no, receiver);
      case 'block':
        return inScope(children);
      case 'lambda':
        return visitLambda(code, receiver);
      case 'call':
        visit(code.callee, receiver);
        return code.args.forEach(({ value }) =>
          value.kind === 'lambda' ? visitLambda(value, receiver, code) : visit(value, receiver),
        );
      default:
        return children();
    }
  }

  function visitLambda(code: CodeOf<'lambda'>, receiver: Code | undefined, call?: CodeOf<'call'>): void {
    const name = call ? calledName(call) : '';
    const given = call && receiverOf(call);
    const localFor = (parameter: Parameter, index: number): Local => ({
      ...parameter,
      start: code.start,
      role: parameter.type ? 'parameter' : GIVES_SOMETHING.test(name) ? 'held' : 'given',
      value: index === 0 && GIVES_ITSELF.test(name) ? given : undefined,
      from: index === 0 && GIVES_A_PART.test(name) ? given : undefined,
    });
    const rebound = name === 'with' ? call?.args[0]?.value : /^(apply|run)$/.test(name) ? given : undefined;
    inScope(() => {
      code.parameters.forEach((parameter, index) =>
        chain.at(-1)?.set(parameter.name, localFor(parameter, index)),
      );
      visit(code.body, (language === 'kotlin' && rebound !== code && rebound) || receiver);
    }, true);
  }

  visit(routine.body);
  return { locals, parameters, implicit };
}
