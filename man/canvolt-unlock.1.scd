canvolt-unlock(1)

# NAME

canvolt-unlock - open a device's protected settings for a while

# SYNOPSIS

*canvolt unlock* _BUS_ _DEVICE_ [*--level* _N_]

# DESCRIPTION

On ioxus, level 1 (the default) opens the address, 2 the module voltage too, and
0 locks. On maxwell it restarts the module, which opens its 30 s window for the
bootloader. *expires_in_s* says what is left. *set-id*, *set* and *flash* do all
this themselves.

# EXAMPLES

```
canvolt unlock sim ioxus:1.50 --level 2
```

# SEE ALSO

*canvolt*(1)
