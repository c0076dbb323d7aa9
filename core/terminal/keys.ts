const BINDINGS = {
  enter: ['\r\n', '\r', '\n'],
  tab: ['\t'],
  interrupt: ['\x03'],
  endOfInput: ['\x04'],
  backspace: ['\x7f', '\b'],
  delete: ['\x1b[3~'],
  left: ['\x1b[D', '\x1bOD', '\x02'],
  right: ['\x1b[C', '\x1bOC', '\x06'],
  wordLeft: ['\x1b[1;5D', '\x1b[1;3D', '\x1bb'],
  wordRight: ['\x1b[1;5C', '\x1b[1;3C', '\x1bf'],
  home: ['\x1b[H', '\x1bOH', '\x1b[1~', '\x01'],
  end: ['\x1b[F', '\x1bOF', '\x1b[4~', '\x05'],
  older: ['\x1b[A', '\x1bOA', '\x10'],
  newer: ['\x1b[B', '\x1bOB', '\x0e'],
  search: ['\x12'],
  killToStart: ['\x15'],
  killToEnd: ['\x0b'],
  killWord: ['\x17', '\x1b\x7f'],
  yank: ['\x19'],
  clearScreen: ['\x0c'],
};

export type Action = keyof typeof BINDINGS;

export type Key = { action: Action; pasted: boolean } | { action: 'text'; text: string };

const ACTIONS = new Map(
  Object.entries(BINDINGS).flatMap(([action, sequences]) => sequences.map((each) => [each, action as Action] as const)),
);

const ESCAPE = '\x1b';
const TOKEN = new RegExp(String.raw`${ESCAPE}(?:\[[\d;?]*[@-~]|O.|.)?|\r\n|\p{Cc}|\P{Cc}+`, 'gsu');

/** Splits what a terminal sent into keys, with readline's bindings. Unknown sequences are dropped. */
export function parseKeys(data: string): Key[] {
  const tokens = data.match(TOKEN) ?? [];
  // A terminal sends each keystroke alone, so a tab or an Enter among other text was pasted.
  const pasted = tokens.length > 1;
  return tokens.flatMap((token): Key[] => {
    const action = ACTIONS.get(token);
    if (action === 'tab' && pasted) return [{ action: 'text', text: ' ' }];
    if (action) return [{ action, pasted }];
    return /^\p{Cc}/u.test(token) ? [] : [{ action: 'text', text: token }];
  });
}
