from myophony_cli.app import main

main()
