import { LineEditor } from '../../core/terminal/line-editor';
import { standardInputLines } from '../text/standard-input';
import { type ConsoleDriver, wantsColour } from './console-driver';

/** Commands from a pipe or a file. Each is echoed after its prompt, so the output reads like a typed session. */
export async function promptOnPipe(driver: ConsoleDriver): Promise<void> {
  const show = (text: string): void => driver.print([{ stream: 'out', text }]);
  show(driver.prompt);
  for await (const line of standardInputLines()) {
    show(`${line}\n`);
    // An empty line would repeat the command before it.
    if (line.trim()) await driver.perform({ kind: 'command', text: line });
    if (driver.exitCode !== undefined) return;
    show(driver.prompt);
  }
  show('quit\n');
}

/** Commands from a person, until `quit` or Ctrl-D. */
export async function promptOnTerminal(driver: ConsoleDriver): Promise<void> {
  const { stdin, stdout } = process;
  const { machine } = driver;
  const printPlainly = driver.print;
  let finish = (): void => undefined;
  const finished = new Promise<void>((resolve) => (finish = resolve));
  const quitting = (): boolean => driver.exitCode !== undefined;

  const editor: LineEditor = new LineEditor({
    write: (text) => quitting() || stdout.write(text),
    columns: () => stdout.columns || 80,
    complete: (line) => machine.request('console.complete', { line }),
    interrupt: () => machine.interrupt(),
    cancel: () =>
      void machine
        .request('console.cancel', null)
        .then(({ prompt }) => editor.setPrompt((driver.prompt = prompt)), finish),
    close: () => editor.enter(driver.inBlock ? 'end' : 'quit'),
    async submit(line) {
      if (!quitting()) await driver.perform({ kind: 'command', text: line });
      if (quitting()) finish();
      else editor.setPrompt(driver.prompt);
    },
  });
  driver.print = (output) => editor.print(wantsColour() ? output : output.map(({ text }) => ({ stream: 'out', text })));
  stdin.setRawMode(true).setEncoding('utf8');
  stdin.on('data', (data: string) => editor.feed(data)).once('end', finish);
  editor.setPrompt(driver.prompt);
  await finished;
  stdin.setRawMode(false).pause();
  driver.print = printPlainly;
}
