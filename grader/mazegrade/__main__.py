from mazegrade.cli.app import main

main()
