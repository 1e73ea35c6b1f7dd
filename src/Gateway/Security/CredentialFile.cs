using System.Text.Json;
using System.Text.Json.Serialization;
using FieldKit.Shared.Input;

namespace FieldKit.Gateway.Security;

/// <summary><c>credentials.json</c> in the data folder. The service and the commands may both change it.</summary>
internal sealed class CredentialFile(string folder)
{
    public const int MostCredentials = 20_000;

    private const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        WriteIndented = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
    };

    public string Path { get; } = System.IO.Path.Combine(folder, "credentials.json");

    /// <summary>Changes whenever the file does.</summary>
    public (DateTime Written, long Length) Stamp =>
        new FileInfo(Path) is { Exists: true } file ? (file.LastWriteTimeUtc, file.Length) : default;

    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public List<Credential> Read()
    {
        if (!File.Exists(Path))
        {
            return [];
        }

        try
        {
            var root = JsonElement.Parse(File.ReadAllBytes(Path));
            if (root.Deserialize<Header>(Json)?.Version > FormatVersion)
            {
                throw new InputException(Path, "a newer FieldKit wrote it; upgrade this one");
            }

            var all = root.Deserialize<Contents>(Json)?.Credentials ?? throw new JsonException();
            var isSound =
                all.All(one => one?.Secret.IsWellFormed() == true) && all.CountBy(one => one.Name).Count() == all.Count;
            return isSound ? all : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InvalidDataException($"{Path} is damaged");
        }
    }

    /// <summary>False when the name has a credential in force.</summary>
    public bool TryAdd(Credential credential) => Change(all =>
    {
        // At the limit, the revoked make room.
        var isFull = all.Count >= MostCredentials;
        all.RemoveAll(other => other.Revoked && (isFull || other.Name == credential.Name));
        all.Add(all.Count < MostCredentials
            ? credential
            : throw new InputException(Path, $"it holds at most {MostCredentials} credentials; revoke some"));
        return all.Count(other => other.Name == credential.Name) == 1;
    });

    /// <summary>False when the name has no credential in force.</summary>
    public bool TryRevoke(string name) => Change(all =>
    {
        var index = all.FindIndex(credential => credential.Name == name && !credential.Revoked);
        if (index >= 0)
        {
            all[index] = all[index] with { Revoked = true };
        }

        return index >= 0;
    });

    /// <summary>Writes the list if the change says so. Under a lock, so that two writers lose nothing.</summary>
    private bool Change(Func<List<Credential>, bool> change)
    {
        using var turn = WaitForTurn();
        var all = Read();
        var isMade = change(all);
        if (isMade)
        {
            SecretFile.Write(Path, JsonSerializer.Serialize(new Contents(FormatVersion, all), Json));
        }

        return isMade;
    }

    private FileStream WaitForTurn()
    {
        var path = System.IO.Path.ChangeExtension(Path, "lock");
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return SecretFile.Open(path, FileMode.OpenOrCreate);
            }
            catch (IOException) when (attempt < 500 && File.Exists(path))
            {
                Thread.Sleep(20);
            }
        }
    }

    private sealed record Header(int Version);

    private sealed record Contents(int Version, List<Credential> Credentials);
}
