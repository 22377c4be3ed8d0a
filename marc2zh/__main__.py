from marc2zh.cli import main

if __name__ == "__main__":
    main(prog_name="marc2zh")
