-- An open close's database lasts a minute, so the slow ways of packing it would not pay.
SET disabled_compression_methods = 'fsst,dict_fsst,zstd,alp,alprd';
SET write_buffer_row_group_count = 1;
SET allocator_bulk_deallocation_flush_threshold = '32MB';
SET enable_external_file_cache = false;
