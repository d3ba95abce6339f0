from fleetcadence.cli import main

raise SystemExit(main())
