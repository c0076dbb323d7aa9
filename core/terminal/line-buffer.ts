/** The text being typed, and the cursor in it. Positions count code points. */
export class LineBuffer {
  private characters: string[] = [];
  private killed = '';
  private position = 0;

  get text(): string {
    return this.characters.join('');
  }

  get beforeCursor(): string {
    return this.characters.slice(0, this.position).join('');
  }

  get cursor(): number {
    return this.position;
  }

  get length(): number {
    return this.characters.length;
  }

  set(text: string): void {
    this.characters = [...text];
    this.position = this.length;
  }

  insert(text: string): void {
    const added = [...text];
    this.characters = this.characters.slice(0, this.position).concat(added, this.characters.slice(this.position));
    this.position += added.length;
  }

  moveTo(position: number): void {
    this.position = this.clamp(position);
  }

  /** Removes what lies between the cursor and `position`, and returns it. */
  deleteTo(position: number): string {
    const other = this.clamp(position);
    const count = Math.abs(other - this.position);
    this.position = Math.min(other, this.position);
    return this.characters.splice(this.position, count).join('');
  }

  killTo(position: number): void {
    this.killed = this.deleteTo(position) || this.killed;
  }

  yank(): void {
    this.insert(this.killed);
  }

  /** The far end of the next word in a direction. */
  wordEdge(direction: -1 | 1): number {
    let position = this.position;
    const next = (): string | undefined => this.characters[direction < 0 ? position - 1 : position];
    const inWord = (): boolean => /[\p{L}\p{N}_$]/u.test(next() ?? '');
    while (next() !== undefined && !inWord()) position += direction;
    while (inWord()) position += direction;
    return position;
  }

  private clamp(position: number): number {
    return Math.max(0, Math.min(position, this.length));
  }
}
