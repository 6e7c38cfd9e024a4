import { asText } from '../json/values.js';
import { section } from './metadata.js';
import type { Metadata } from './types.js';

/**
 * The language of a notebook's code. The kernel that it names comes first, since `language_info`
 * is from the last run, and JupyterLab writes an empty name there until a kernel has started.
 */
export function languageOf(metadata: Metadata): string {
  const { language } = section(metadata, 'kernelspec');
  return asText(language || section(metadata, 'language_info').name || 'python');
}

const PYTHON = /python/i;

export function isPython(metadata: Metadata): boolean {
  return PYTHON.test(languageOf(metadata));
}

export interface KernelSpec {
  name: string;
  display_name: string;
  language: string;
}

/** The kernel for a template that names none: the server's default if that is Python, or any. */
export function chooseKernel(specs: {
  default: string;
  kernelspecs: Record<string, KernelSpec | undefined>;
}): KernelSpec | undefined {
  const { kernelspecs: all } = specs;
  const candidates = [all[specs.default], all.python3, ...Object.values(all)];
  const spec = candidates.find(candidate => PYTHON.test(candidate?.language ?? ''));
  return spec && { name: spec.name, display_name: spec.display_name, language: spec.language };
}
