// What a call means for the order of writes, by its name: the syntax shows nothing else.
import { calledName, dottedName, receiverOf, type CodeOf } from '../syntax';

/**
 * When a lambda that is passed to a call runs.
 * - `now`, `repeatedly`: before the call returns.
 * - `task`: later, on its own.
 * - `success`, `failure`: now, on one of two outcomes.
 * - `callback`: at any time, or never.
 */
export type Timing = 'now' | 'repeatedly' | 'task' | 'success' | 'failure' | 'callback';

const TIMINGS: readonly (readonly [Timing, RegExp])[] = [
  ['now', /^(let|also|apply|run|with|use|runCatching|synchronized|with[A-Z]\w*|coroutineScope|sync|Do)$/],
  ['repeatedly', /^(forEach\w*|for_each|repeat|ifPresent)$/],
  ['task', /^(launch\w*|async|Task|detached|spawn)$/],
  ['success', /^onSuccess$/],
  ['failure', /^onFailure$/],
];

const TRIVIAL =
  /^([A-Z]\w*|print\w*|debug\w*|log\w*|trace|warn\w*|info|len|str|int|now|time|clear|cancel|remove\w*|append|add|insert|push|\w+Of|empty\w+|to_?\w+|is_?\w+|lock|unlock|\[\]|clone|into)$/;

export function timingOf(call: CodeOf<'call'>): Timing {
  return TIMINGS.find(([, names]) => names.test(calledName(call)))?.[0] ?? 'callback';
}

/** Whether a call may take long or fail. In Kotlin and in threads, nothing else marks where a function waits. */
export function mayWork(call: CodeOf<'call'>, isGo: boolean): boolean {
  const name = calledName(call);
  const receiver = receiverOf(call);
  const isLogging =
    receiver !== undefined && /(^|\.)_?(log\w*|timber|fmt)$/i.test(dottedName(receiver) ?? '');
  return !isLogging && !TRIVIAL.test(isGo ? name.toLowerCase() : name);
}
