namespace SisrPhase.Cli.Storage;

/// <summary>
/// Lets one process at a time change a folder's manifest. Creating a file is atomic even where locking is not.
/// </summary>
internal static class FolderLock
{
    private const int MillisecondsBetweenTries = 20;

    // A lock from another machine that is older than this is taken to be left by a killed process.
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(30);

    public static FileStream Take(string folder)
    {
        string path = Path.Combine(folder, ".sisr-lock");
        DateTime deadline = DateTime.UtcNow + (2 * LongestHold);
        while (true)
        {
            try
            {
                RemoveIfAbandoned(path);
                var held = new FileStream(
                    path,
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.Read | FileShare.Delete,
                    bufferSize: 0,
                    FileOptions.DeleteOnClose
                );
                held.Write(System.Text.Encoding.UTF8.GetBytes(Owner.Ours));
                return held;
            }
            catch (IOException) when (DateTime.UtcNow < deadline && Directory.Exists(folder))
            {
                Thread.Sleep(MillisecondsBetweenTries);
            }
        }
    }

    private static void RemoveIfAbandoned(string path)
    {
        var file = new FileInfo(path);
        bool isAbandoned = file.Exists && Owner.IsGone(File.ReadAllText(path), file, LongestHold);

        // The owner may just have released the lock and another process taken it, so check that the file is unchanged.
        if (isAbandoned && File.GetLastWriteTimeUtc(path) == file.LastWriteTimeUtc)
        {
            file.Delete();
        }
    }
}
