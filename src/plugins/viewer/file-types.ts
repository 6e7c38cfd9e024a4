import type { DocumentRegistry } from '@jupyterlab/docregistry';
import type { TranslationBundle } from '@jupyterlab/translation';
import { spreadsheetIcon } from '@jupyterlab/ui-components';

/** Registers what JupyterLab does not know, and gives the names of the types that the viewer opens. */
export function addFileTypes(
  registry: DocumentRegistry,
  trans: TranslationBundle
): { fileTypes: string[]; defaultFor: string[] } {
  const packed = ['.csv', '.tsv', '.jsonl', '.ndjson'].flatMap(kind => [
    `${kind}.gz`,
    `${kind}.zip`
  ]);
  const tables = [
    {
      name: 'parquet',
      displayName: trans.__('Parquet File'),
      extensions: ['.parquet'],
      mimeTypes: ['application/vnd.apache.parquet']
    },
    {
      name: 'xlsx',
      displayName: trans.__('Excel Workbook'),
      extensions: ['.xlsx', '.xlsm'],
      mimeTypes: ['application/vnd.openxmlformats-officedocument.spreadsheetml.sheet']
    },
    { name: 'packed-table', displayName: trans.__('Compressed Table'), extensions: packed }
  ].map(type => ({ ...type, fileFormat: 'base64' as const, icon: spreadsheetIcon }));
  // These need not hold a table, or have an editor already, so they only gain Open With.
  const others = [
    { name: 'jsonl', displayName: trans.__('JSON Lines File'), extensions: ['.jsonl', '.ndjson'] },
    {
      name: 'archive',
      displayName: trans.__('Archive'),
      extensions: ['.gz', '.zip'],
      fileFormat: 'base64' as const
    }
  ];

  const fileTypes = ['csv', 'tsv'];
  const defaultFor: string[] = [];
  for (const type of [...tables, ...others]) {
    const known = [...registry.fileTypes()].find(
      ({ name, extensions }) => name === type.name || extensions.includes(type.extensions[0])
    );
    fileTypes.push((known ?? type).name);
    // Where another extension knows a type, its viewer stays the default.
    if (!known) {
      registry.addFileType(type);
      defaultFor.push(...('icon' in type ? [type.name] : []));
    }
  }
  return { fileTypes, defaultFor };
}
