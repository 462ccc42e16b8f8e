from stowroute.cli import main

main()
