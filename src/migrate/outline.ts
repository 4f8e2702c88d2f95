import type { Axis } from '../model/axis';

/** A subject's declaration as plain data: enough to write its union without the compiler. */
export interface Outline {
  readonly name: string;
  readonly group: readonly Axis[];
}
