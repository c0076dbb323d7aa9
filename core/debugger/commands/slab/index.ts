import type { Kernel } from '../../../kernel/kernel';
import { Survey } from '../../../views/survey';
import type { Command } from '../../command';
import { buddy } from './buddy';
import { slabContains, slabHistory } from './address';
import { slabInfo } from './info';
import { slabList } from './list';

export function slabCommands(machine: { readonly kernel: Kernel }): Command[] {
  const look = (): Survey => new Survey(machine.kernel);
  return [slabList, slabInfo, slabContains, slabHistory, buddy].map((command) => command(look));
}
