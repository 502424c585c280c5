/**
 * Functions that Windows 8.1 and Server 2012 R2 have. Before adding one, check its "minimum supported client" in Microsoft's
 * reference; a later one must be looked up at run time. The newest here came with Windows 8.
 */
const LISTS = {
  "advapi32.dll": `
    CheckTokenMembership ConvertSidToStringSidW ConvertStringSecurityDescriptorToSecurityDescriptorW ConvertStringSidToSidW
    CreateWellKnownSid CryptAcquireContextW CryptDestroyKey CryptImportKey CryptReleaseContext EqualSid GetAce
    GetNamedSecurityInfoW GetTokenInformation IsWellKnownSid OpenProcessToken OpenThreadToken RegCloseKey RegCopyTreeW
    RegCreateKeyExW RegDeleteKeyValueW RegDeleteTreeW RegEnumValueW RegGetValueW RegOpenKeyExW RegQueryInfoKeyW RegSetKeyValueW
    SetFileSecurityW`,
  "bcrypt.dll": `
    BCryptGenRandom`,
  "crypt32.dll": `
    CertAddEncodedCertificateToStore CertCloseStore CertCreateCertificateChainEngine CertFindExtension CertFreeCertificateChain
    CertFreeCertificateChainEngine CertFreeCertificateContext CertGetCertificateChain CertOpenStore
    CertSetCertificateContextProperty CertVerifyCertificateChainPolicy CryptDecodeObjectEx CryptProtectData CryptUnprotectData`,
  "kernel32.dll": `
    AcquireSRWLockExclusive CloseHandle CompareStringOrdinal CopyFileW CreateDirectoryW CreateEventW CreateFileW CreateThread
    DeleteCriticalSection DeleteFileW EnterCriticalSection ExpandEnvironmentStringsW FindClose FindFirstFileW FindNextFileW
    FormatMessageW FreeLibrary GetACP GetCurrentDirectoryW GetCurrentProcess GetCurrentThread GetDriveTypeW
    GetDynamicTimeZoneInformation GetEnvironmentVariableA GetEnvironmentVariableW GetFileAttributesW GetFileInformationByHandle
    GetFileSizeEx GetFileType GetFullPathNameW GetLastError GetModuleFileNameW GetModuleHandleA GetModuleHandleExW
    GetModuleHandleW GetProcAddress GetStartupInfoW GetStdHandle GetSystemDirectoryW GetSystemTimePreciseAsFileTime
    GetTimeZoneInformation GetUserDefaultUILanguage InitOnceExecuteOnce InitializeCriticalSection IsDBCSLeadByteEx
    LeaveCriticalSection LoadLibraryA LoadLibraryExW LocalFree MoveFileExW MultiByteToWideChar QueryPerformanceCounter
    QueryPerformanceFrequency ReadFile ReleaseSRWLockExclusive RemoveDirectoryW SetCurrentDirectoryW SetDefaultDllDirectories
    SetEvent SetFileAttributesW SetLastError SetThreadErrorMode SetUnhandledExceptionFilter Sleep TlsAlloc TlsGetValue
    TlsSetValue TryAcquireSRWLockExclusive VirtualAlloc VirtualFree VirtualProtect VirtualQuery WaitForMultipleObjects
    WideCharToMultiByte WriteConsoleW WriteFile __C_specific_handler lstrcpynA lstrcpynW`,
  "msvcrt.dll": `
    ___lc_codepage_func ___mb_cur_max_func __iob_func __mb_cur_max __p__commode __p__fmode __p__wcmdln __set_app_type
    __setusermatherr __wgetmainargs __winitenv _amsg_exit _cexit _commode _errno _fmode _gmtime64 _initterm _iob _itoa _itow
    _lock _onexit _snwprintf _time64 _ui64toa _unlock _vsnwprintf _wcmdln _wcsicmp _wcsnicmp abort atoi calloc exit fprintf
    fputc fputwc free fwprintf fwrite gmtime localeconv malloc memchr memcmp memcpy memmove memset realloc setlocale signal
    strchr strcmp strcpy strerror strftime strlen strncmp strspn strstr time vfprintf wcscat wcschr wcscpy wcslen wcsncpy
    wcsrchr`,
  "ncrypt.dll": `
    NCryptDeleteKey NCryptFreeObject NCryptImportKey NCryptOpenStorageProvider`,
  "odbccp32.dll": `
    SQLGetConfigMode SQLInstallDriverExW SQLInstallerErrorW SQLPostInstallerErrorW SQLRemoveDriverW`,
  "secur32.dll": `
    AcquireCredentialsHandleW DecryptMessage DeleteSecurityContext EncryptMessage FreeContextBuffer FreeCredentialsHandle
    InitializeSecurityContextW QueryContextAttributesW`,
  "user32.dll": `
    CreateWindowExW DialogBoxIndirectParamW EnableWindow EndDialog GetDlgItem GetWindowLongPtrW GetWindowLongW
    GetWindowTextLengthW GetWindowTextW IsDlgButtonChecked IsWindowEnabled KillTimer MapDialogRect MessageBoxW PostMessageW
    SendMessageW SetDlgItemTextW SetTimer SetWindowLongPtrW SetWindowLongW SetWindowTextW ShowWindow`,
  "ws2_32.dll": `
    FreeAddrInfoW GetAddrInfoW WSACloseEvent WSACreateEvent WSAEnumNetworkEvents WSAEventSelect WSAGetLastError WSAIoctl
    WSASocketW WSAStartup closesocket connect inet_pton recv send setsockopt`,
};

export const IN_WINDOWS_8_1 = Object.fromEntries(
  Object.entries(LISTS).map(([library, names]) => [library, names.trim().split(/\s+/)]),
);
