/** `slotbook/node`: what needs files or a kernel. */
export { executeNotebook, type ExecuteOptions } from './kernel/local-runner.js';
export { ExecutionError, KernelError } from '../core/kernel/errors.js';
export { loadTemplate, type LoadOptions } from './load-template.js';
