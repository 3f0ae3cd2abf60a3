"""Times clusterbench beside its peers. `cargo xtask bench-peers` sets this up and runs it.

Every contender, check and data maker runs in a process of its own. The modules that start them
import nothing heavy, because a child's peak memory is never reported as less than its parent's.
"""
