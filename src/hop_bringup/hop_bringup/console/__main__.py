"""The console's process. It gives way to the loop before it imports anything costly."""

import os

if __name__ == "__main__":
    os.nice(10)
    from hop_bringup.console.node import main

    main()
