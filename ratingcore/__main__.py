from ratingcore.cli.main import main

main()
