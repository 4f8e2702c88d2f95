import type { Sample } from './sample';

const trip = (name: string, parameters: string, made: string, stale: string, there: string, back: string) => `
func trip${name}(${parameters}) string {
	value, back := ${made}, ${stale}
	state, ok := value.${there}()
	if !ok {
		return "rejected"
	}
	back.${back}(state)
	return compared(value, back)
}
`;

export const go: Sample[] = [
  {
    name: 'Fetch',
    source:
      'package main\n\ntype Fetch struct {\n\tIsLoading bool\n\tIsError   bool\n\tData      *string\n}\n',
    trip: trip(
      'Fetch',
      'a, b bool, c *string',
      'Fetch{a, b, c}',
      'Fetch{true, true, new(string)}',
      'FetchState',
      'SetFetchState',
    ),
  },
  {
    name: 'job',
    fields: ['status', 'cached', 'failure'],
    enumeration: '',
    source: `package main

type (
	status int

	job[ID comparable, E any] struct {
		id      ID
		status  status
		cached  bool
		failure *E
	}
)

const (
	statusIdle status = iota
	statusNone
	statusA
	statusB
	statusC
	statusD
	statusE
)
`,
    trip: trip(
      'job',
      'a status, b bool, c *string',
      'job[int, string]{7, a, b, c}',
      'job[int, string]{7, statusE, true, new(string)}',
      'toJobState',
      'setJobState',
    ),
  },
  {
    name: 'Player',
    source: 'package main\n\ntype Player struct {\n\tIsPlaying bool\n\tIsPaused  bool\n} // A comment.\n',
    trip: trip('Player', 'a, b bool', 'Player{a, b}', 'Player{true, true}', 'PlayerState', 'SetPlayerState'),
  },
];
