@"%~dp0bciw-program\python.exe" -m workstation.cli %*
