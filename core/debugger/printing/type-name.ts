import type { CType, EnumType, FunctionType, StructType } from '../../ctypes/types';

/** How the type at the bottom of a declaration is written. */
export interface TypeStyle {
  /** Whether typedefs are replaced by what they stand for. */
  readonly unroll: boolean;
  tagged(type: StructType | EnumType): string;
}

export const BRIEF: TypeStyle = { unroll: false, tagged: (type) => `${type.kind} ${type.tag ?? '{...}'}` };

/** A type as `whatis` writes it. */
export const typeName = (type: CType): string => declaration(type, '');

/** Declares `name`, which may be empty, as C does: from the inside out. */
export function declaration(type: CType, name: string, style: TypeStyle = BRIEF): string {
  let declarator = name;
  let qualifiers: string[] = [];
  let afterPointer = false;
  const bracketed = (): string => (afterPointer ? `(${declarator})` : declarator);
  for (;;) {
    if (type.kind === 'qualified') {
      qualifiers = [...new Set([...qualifiers, type.qualifier])].sort();
      type = type.target;
    } else if (type.kind === 'typedef' && style.unroll) {
      type = type.target;
    } else if (type.kind === 'pointer') {
      declarator = qualifiers.length ? `* ${[...qualifiers, declarator].join(' ').trimEnd()}` : `*${declarator}`;
      [type, qualifiers, afterPointer] = [type.target, [], true];
    } else if (type.kind === 'array') {
      declarator = `${bracketed()}[${type.length ?? ''}]`;
      [type, afterPointer] = [type.element, false];
    } else if (type.kind === 'function') {
      declarator = `${bracketed()}(${parameterList(type)})`;
      [type, qualifiers, afterPointer] = [type.returns, [], false];
    } else {
      const base = type.kind === 'void' ? 'void' : 'name' in type ? type.name : style.tagged(type);
      return [...qualifiers, base, declarator].join(' ').trimEnd();
    }
  }
}

function parameterList({ parameters, variadic }: FunctionType): string {
  if (!parameters.length) return variadic ? '' : 'void';
  return [...parameters.map(({ type }) => typeName(type)), ...(variadic ? ['...'] : [])].join(', ');
}
