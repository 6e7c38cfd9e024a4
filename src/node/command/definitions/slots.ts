import { Option } from 'commander';
import { TEMPLATE, type Definition } from './definition.js';

export const slotsCommand: Definition = {
  name: 'slots',
  description: 'list the slots of a template',
  argument: ['<template>', TEMPLATE],
  options: [new Option('--json', 'print JSON')],
  examples: [
    'slotbook slots sales.py',
    "slotbook slots column_profile --json | jq '.slots[].name'"
  ],
  load: async () => (await import('../slots.js')).listSlots
};
