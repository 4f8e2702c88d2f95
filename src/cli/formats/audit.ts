import type { Audit, AuditFinding, Spot } from '../../audit/report';
import { shown } from '../terminal';

export function auditJson({ since, selectedBy, commits, findings, weaker, notes }: Audit): object {
  return {
    since,
    selectedBy,
    commits,
    findings: findings.map(findingJson),
    weaker: weaker.map(findingJson),
    notes,
  };
}

function findingJson({ fixes, location, type, ...rest }: AuditFinding): object {
  return {
    commits: fixes.map(({ sha }) => sha),
    ...rest,
    location: `${shown(location.file)}:${location.line}`,
    type: type && relative(type),
    fixes: fixes.map(({ sha, bug, file, line, guard, tests, proof }) => ({
      sha,
      bug,
      file: shown(file),
      line,
      guard,
      tests: tests.map(shown),
      proof: proof && relative(proof),
    })),
  };
}

function relative(spot: Spot): Spot {
  return { ...spot, file: shown(spot.file) };
}
