\echo Use "CREATE EXTENSION ggpm" to load this file. \quit

