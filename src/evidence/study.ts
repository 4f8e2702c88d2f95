import type { Analysis } from '../model/analysis';
import type { Axis } from '../model/axis';
import type { Field, Subject } from '../subjects/subject';
import type { Use } from './use';

/** An axis with what ties its values to the code. */
export interface FieldAxis extends Axis {
  readonly source: Field;
  /** A value that the code uses for "none", such as `''` or `-1`. It counts as `absent`. */
  readonly sentinel?: string | number;
}

/** All that is known of one subject. Analysis and migration both work from it. */
export interface Study {
  readonly subject: Subject;
  /** The uses of every field, tests included. */
  readonly uses: readonly Use[];
  /** The related axes, in the order of `analysis.axes`. */
  readonly group: readonly FieldAxis[];
  readonly analysis: Analysis;
}
