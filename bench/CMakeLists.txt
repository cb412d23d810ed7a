meancycle_add_subfolders()
