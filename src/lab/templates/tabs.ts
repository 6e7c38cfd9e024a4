/** The tabs of forms, which come back after a reload with what was typed in them. */
import type { MainAreaWidget } from '@jupyterlab/apputils';
import type { KeptForm } from '../../core/template/inputs/remembered.js';
import type { TemplateForm } from '../../ui/templates/form.js';

export interface FormTab extends MainAreaWidget<TemplateForm> {
  /** What JupyterLab's workspace is to keep of the form as it now stands. */
  kept(): KeptForm;
}
