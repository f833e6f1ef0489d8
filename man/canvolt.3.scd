canvolt(3)

# NAME

canvolt - embed the decoder for energy-storage modules

# SYNOPSIS

```
find_package(canvolt 0.1 REQUIRED)
target_link_libraries(example PRIVATE canvolt::canvolt)
```

# DESCRIPTION

*<canvolt/canvolt.hpp>* declares *canvolt::api::Decoder* for C++17 and later, and
states its contract. Give it a callback and *feed* it one bus's frames. The
callback gets the records of *canvolt-decode*(1), with the same names and keys.
The library is static and needs no other. _tests/embedding_ in the source is a
whole example.

# SEE ALSO

*canvolt*(1)
