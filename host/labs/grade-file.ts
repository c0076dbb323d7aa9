import { type GradingHost, grade } from '../../core/grading/grader';
import { LAB_FILES } from '../../core/grading/lab-format';
import type { Lab, Verdict } from '../../core/grading/protocol';
import type { SourceFile } from '../../core/protocol';
import { evaluateScript, scriptError } from '../compiler/script';
import { labFolder } from './folders';

/** Grades a file with a lab's checks. The course's own labs run in the sandbox like anyone else's. */
export function gradeFile(lab: Lab, file: SourceFile, host: Omit<GradingHost, 'runCheck'>): Verdict {
  const checks = { name: LAB_FILES.checks, text: labFolder(lab).read(LAB_FILES.checks) };
  const runCheck: GradingHost['runCheck'] = (name, library) => {
    const exports = evaluateScript(checks, { lab: library });
    const check = Object.hasOwn(exports, name) ? exports[name] : undefined;
    if (typeof check !== 'function') throw new Error(`${checks.name} exports no function ${name}`);
    try {
      check();
    } catch (error) {
      throw scriptError(checks.name, error);
    }
  };
  return grade(lab, file, { ...host, runCheck });
}
