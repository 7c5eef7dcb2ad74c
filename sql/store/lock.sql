-- Before a user's query: errors come as records that can be worded, and no setting can be changed back.
SET errors_as_json = true;
SET lock_configuration = true;
