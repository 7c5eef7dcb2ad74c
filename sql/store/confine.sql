-- A reader reaches the read-only view of the published files, and no real one.
SET temp_directory = '';
SET allowed_directories = ['calce://'];
SET enable_external_access = false;
