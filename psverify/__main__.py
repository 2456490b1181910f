from psverify.cli import main

main()
