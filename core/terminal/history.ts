/** How many typed lines the arrow keys can bring back. */
const MAX_LINES = 1000;

/** Earlier lines, and the place that the arrow keys have reached in them. */
export class History {
  private readonly lines: string[] = [];
  private index = 0;
  private draft = '';

  /** Notes an entered line, and goes back to the present. */
  add(line: string): void {
    if (line.trim() && line !== this.lines.at(-1)) this.lines.push(line);
    if (this.lines.length > MAX_LINES) this.lines.shift();
    this.index = this.lines.length;
  }

  /** The line to show in place of `current`. The unfinished line is kept for the way back. */
  move(direction: -1 | 1, current: string): string {
    return this.goTo(this.index + direction, current);
  }

  /** The next older line that contains what had been typed. */
  search(current: string): string {
    const wanted = this.index === this.lines.length ? current : this.draft;
    return this.goTo(
      this.lines.findLastIndex((line, index) => index < this.index && line.includes(wanted)),
      current,
    );
  }

  private goTo(index: number, current: string): string {
    if (index < 0 || index > this.lines.length) return current;
    if (this.index === this.lines.length) this.draft = current;
    this.index = index;
    return this.lines[index] ?? this.draft;
  }
}
